import type { KnownCallee } from "../apis/functions.js";
import type { Machine } from "../machine/machine.js";
import { requireUnread, traverseAs } from "../passes/traverse.js";
import { keyOf, mentions, pathOf } from "../syntax/keys.js";
import { type Node, descendants, enclosing, isClass } from "../syntax/nodes.js";
import { kindOf } from "../values/cells.js";
import { mayHaveBody, newMessage } from "../values/messages.js";
import { State } from "../values/state.js";
import type { Argument, Cell, Value } from "../values/value.js";
import { partsAt } from "./paths.js";
import type { Site } from "./site.js";

/** Whether options give a body. It is `open` if callers decide, and `unknown` if nothing shows. */
function bodyIn(m: Machine, options: Argument | undefined): "given" | "none" | "open" | "unknown" {
  const objects = options?.value.filter(({ cell }) => !cell.constant) ?? [];
  if (options?.value.length === 0) return "unknown";
  if (partsAt(m, objects, "body").some(({ cell }) => !cell.constant || cell.constant.value !== undefined))
    return "given";

  const opaque = objects.flatMap(({ cell }) => (cell.literal ? cell.spreads : cell) ?? []);
  const mayGiveOne = opaque.filter(({ node, module }) => !node || module.types?.has(node, "body") !== false);
  if (mayGiveOne.length === 0) return "none";
  return mayGiveOne.every(({ parameter }) => parameter) ? "open" : "unknown";
}

/** Whether a request is a field that its class only ever sets to a new one with no body. */
function isBodilessField(m: Machine, { node, module }: Cell): boolean {
  const field = node && pathOf(node);
  const owner = node && field?.startsWith("this.") ? enclosing(node, isClass) : undefined;
  if (!owner || module !== m.frame.module) return false;
  const sources = descendants(owner).flatMap((at) => {
    if (at.type === "AssignmentExpression") return pathOf(at.left) === field ? at.right : [];
    return at.type === "PropertyDefinition" && `this.${keyOf(at)}` === field ? (at.value ?? []) : [];
  });
  const hasNone = (source: Node) =>
    source.type === "NewExpression" &&
    !mentions(source, field ?? "") &&
    m.flow.isolated(new State(), () => !mayHaveBody(m, m.evaluate(source)));
  return sources.length > 0 && sources.every(hasNone);
}

/** Uses the body of the request that `fetch` or `new Request` is given, unless the options replace it. */
export function takeRequest(m: Machine, [input, options]: readonly Argument[], how: "uses" | "copies"): void {
  const requests =
    input?.value.filter((ref) => !ref.many && kindOf(ref.cell).body && !isBodilessField(m, ref.cell)) ?? [];
  if (requests.length === 0) return;
  const replacement = bodyIn(m, options);
  if (replacement === "given" || replacement === "unknown") return;
  const request = { node: input?.node, value: requests };
  if (how === "copies") requireUnread(m, request);
  else traverseAs(m, { sent: true }, request);
}

/** The message that a constructor makes. One whose body is in doubt counts as having none. */
export function buildMessage(
  m: Machine,
  { node, args: [first, options] }: Site,
  what: KnownCallee["builds"],
): Value {
  if (what === "empty" || !first) return newMessage(m, node, false);
  if (what === "response")
    return newMessage(
      m,
      node,
      !first.value.every(({ cell }) => cell.constant && cell.constant.value === undefined),
    );
  const body = bodyIn(m, options);
  return newMessage(m, node, body === "given" || body === "open" || mayHaveBody(m, first.value));
}
