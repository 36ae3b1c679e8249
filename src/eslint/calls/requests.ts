import type { KnownCallee } from "../apis/functions.js";
import { BODY, REQUEST } from "../kinds/kind.js";
import type { Machine } from "../machine/machine.js";
import { requireUnread, traverseAs } from "../passes/traverse.js";
import { fieldOf } from "../syntax/keys.js";
import { type Node, descendants, enclosing, isClass } from "../syntax/nodes.js";
import { isTracked, kindOf } from "../values/cells.js";
import { mayHaveBody, newMessage } from "../values/messages.js";
import { State } from "../values/state.js";
import type { Argument, Cell, Lazy, Pass, Ref, Value } from "../values/value.js";
import { argumentsAt, partsAt } from "./paths.js";
import type { Site } from "./site.js";

const isNothing = ({ cell }: Ref) => cell.constant && cell.constant.value === undefined;

/** Whether options give a body. It is `open` if callers decide, and `unknown` if nothing shows. */
export function bodyIn(m: Machine, options: Argument | undefined): "given" | "none" | "open" | "unknown" {
  const objects = options?.value.filter(({ cell }) => !cell.constant) ?? [];
  if (options?.value.length === 0) return "unknown";
  // Having looked at the `body` of a caller's options does not show that they have one.
  const isOpen = ({ cell, truthy, isNot }: Ref) =>
    cell.parameter && !truthy && !isNot && objects.every((it) => !it.cell.literal);
  if (partsAt(m, objects, "body").some((ref) => !isNothing(ref) && (isTracked(ref) || !isOpen(ref))))
    return "given";

  const opaque = objects.flatMap(({ cell }) => (cell.literal ? cell.spreads : cell) ?? []);
  const mayGiveOne = opaque.filter(({ node, module }) => !node || module.types?.has(node, "body") !== false);
  if (mayGiveOne.length === 0) return "none";
  return mayGiveOne.every(({ parameter }) => parameter) ? "open" : "unknown";
}

/** Whether a request is a field that its class only ever sets to a new one with no body. */
function isBodilessField(m: Machine, { node, module }: Cell): boolean {
  const field = node?.type === "MemberExpression" ? fieldOf(node) : undefined;
  const owner = node && field && module === m.frame.module ? enclosing(node, isClass) : undefined;
  const sources = (owner ? descendants(owner) : []).flatMap((at) => {
    if (at.type === "AssignmentExpression") return fieldOf(at.left) === field ? at.right : [];
    return at.type === "PropertyDefinition" && fieldOf(at) === field ? (at.value ?? []) : [];
  });
  const hasNone = (source: Node) =>
    source.type === "NewExpression" &&
    !descendants(source).some((part) => fieldOf(part) === field) &&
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
export function buildMessage(m: Machine, { node, args }: Site, { builds, sends = [] }: KnownCallee): Value {
  const [first, options] = args;
  const traits = {
    kind: builds === "request" ? REQUEST : BODY,
    lazy: wrapped(m, argumentsAt(m, args, sends)),
  };
  if (builds === "empty" || !first) return newMessage(m, node, false, traits);
  if (builds === "response") return newMessage(m, node, !first.value.every(isNothing), traits);
  const body = bodyIn(m, options);
  return newMessage(m, node, body === "given" || body === "open" || mayHaveBody(m, first.value), traits);
}

/** A constructor refuses a stream that has been read, but reads none until the message itself is read. */
function wrapped(m: Machine, sources: readonly Argument[]): Lazy | undefined {
  if (!sources.some(({ value }) => value.some(isTracked))) return undefined;
  for (const source of sources) requireUnread(m, source, { sent: true });
  const { frame, stack } = m.context;
  const checked = m.state.passes;
  const made = new Set<Pass>();
  return {
    inputs: sources.map(({ value }) => value),
    pull() {
      const before = m.state.passes;
      if ([...before].some((pass) => made.has(pass))) return;
      const exemptPasses = new Set([...checked, ...(m.context.exemptPasses ?? [])]);
      for (const source of sources)
        m.within({ frame, stack, exemptPasses }, () => traverseAs(m, { sent: true }, source));
      for (const pass of m.state.passes) if (!before.has(pass)) made.add(pass);
    },
  };
}
