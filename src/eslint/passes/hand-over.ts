import { ADDERS } from "../apis/methods.js";
import { partsAt } from "../calls/paths.js";
import type { HandOver } from "../machine/findings.js";
import type { Machine } from "../machine/machine.js";
import { hasUnseenCallers } from "../syntax/escapes.js";
import { keyOf } from "../syntax/keys.js";
import {
  type CallNode,
  type FunctionNode,
  type Node,
  ancestorsOf,
  isFunction,
  unwrap,
} from "../syntax/nodes.js";
import { kindOf } from "../values/cells.js";
import { hasNoBody } from "../values/messages.js";
import { awaited } from "../values/promises.js";
import { type Argument, type Frame, type Pass, type Value, subjectOf } from "../values/value.js";
import { slotOf } from "../values/variables.js";
import { conflicts, isRuledOut } from "./conflicts.js";
import { isCallback } from "./idioms.js";
import { forEachAlternative, newPass } from "./traverse.js";

/** Makes a finding if a message that goes where an unread one is expected has been used. Says whether it had. */
export function handOver(m: Machine, how: HandOver["how"], given: Argument, call?: CallNode): boolean {
  const before = m.findings.length;
  forEachAlternative(m, given.value, ({ cell }, earlier) => {
    const message = subjectOf(cell);
    if (earlier.length === 0 || !kindOf(message).body || message.hasAddedData || hasNoBody(m.state, message))
      return;
    const second = { ...newPass(m, cell, given.node, "full"), sent: true };
    const counts = (first: Pass) =>
      // A body that was cancelled is meant to be gone, and whoever reads the stream may keep it to cancel it.
      first.extent !== "early" &&
      !(first.through && second.through) &&
      // A handler may leave it unread, and the next one reads what a framework has cached.
      !first.handler &&
      !(first.server?.caches && how === "next") &&
      first.round === second.round;
    const first = earlier.find((pass) => counts(pass) && conflicts(pass, second) && !isRuledOut(m, pass));
    if (first && !earlier.some(({ reported }) => reported))
      m.findings.push({ type: "handOver", how, first, second, call });
  });
  return m.findings.length > before;
}

export function hasUsedBody({ state }: Machine): boolean {
  return [...state.passes].some(({ cell }) => kindOf(cell).body);
}

/** Checks what the running function returns, if it goes to a caller who is out of sight. */
export function checkReturned(m: Machine, node: Node, value: Value): void {
  const { node: fn, module } = m.frame;
  const call = m.context.stack.at(-1);
  const runsAsWritten = m.isExploring || (module === m.linted && call && isCallback(call));
  if (!runsAsWritten || !hasUsedBody(m) || !isFunction(fn) || !hasUnseenCallers(module.scopes, fn)) return;
  // A caller who is promised only a status has no way to read the body.
  const promised = fn.returnType && module.types?.awaitedKindAt(fn.returnType.typeAnnotation);
  if (!promised || promised.stream) handOver(m, "returned", { node, value: awaited(m, value, node) });
}

/** Checks a message's `body` that is put into a property or a collection. What a call is given may only be logged. */
export function checkStored(m: Machine, node: Node, value: Value): void {
  const isChoice = (outer: Node) =>
    (outer.type === "LogicalExpression" && outer.operator !== "&&" && outer.parent.type === "Property") ||
    unwrap(outer) !== outer;
  const around = ancestorsOf(node).filter((outer) => !isChoice(outer));
  const user = around.find(({ type }) => !/^(Property|(Object|Array)Expression)$/.test(type));
  const isAdded = user?.type === "CallExpression" && ADDERS.has(keyOf(user.callee) ?? "");
  const isField = user?.type === "AssignmentExpression" && user.left.type === "MemberExpression";
  const isInObject = around[0]?.type === "Property" && !/^(Call|New|Throw)/.test(user?.type ?? "");
  if (isAdded || isField || isInObject) handOver(m, "stored", { node, value });
}

/** Checks the response that a middleware leaves in its context, as Hono's `c.res`. */
export function checkLeft(m: Machine, fn: FunctionNode, frame: Frame): void {
  const [context, next] = fn.params;
  const variable = context && frame.module.scopes.variableOf(context);
  if (!variable || !next || !hasUsedBody(m)) return;
  const calls = frame.module.scopes.variableOf(next)?.references.map(({ identifier }) => identifier.parent);
  if (!calls?.some((call) => call?.type === "CallExpression" && call.arguments.length === 0)) return;
  handOver(m, "left", { node: context, value: partsAt(m, m.state.get(slotOf(m, variable, frame)), "res") });
}
