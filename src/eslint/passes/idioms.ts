import { FAN_OUTS } from "../apis/callbacks.js";
import type { Context } from "../machine/context.js";
import type { Machine } from "../machine/machine.js";
import { moduleOf } from "../program/module.js";
import { keyOf, methodCalledOn } from "../syntax/keys.js";
import { type Node, ancestorsOf, contains, descendants, isFunction, isLoop } from "../syntax/nodes.js";
import { kindOf } from "../values/cells.js";
import type { Activation, Cell, Pass, Value } from "../values/value.js";

/** `yield* words`, or `if (arg === "--") rest.push(...args)`, ends a loop over the same iterator on purpose. */
export function takesRest(m: Machine, earlier: readonly Pass[], { site, trail, cell }: Pass): boolean {
  const loop = earlier.find(({ open }) => open)?.site?.parent;
  if (loop?.type !== "ForOfStatement" || kindOf(cell).passes !== "one") return false;
  const place = [site, ...trail].find((node) => node && ancestorsOf(node).includes(loop));
  if (!place) return false;

  const around = ancestorsOf(place, loop);
  if (around.some(isFunction)) return false;
  if (place.parent?.type === "YieldExpression") return true;
  const skips = (node: Node) => node.type === "ContinueStatement" && node.range[1] <= place.range[0];
  const isChosen =
    around.some(
      (node) => node.type === "SwitchCase" || (node.type === "IfStatement" && !contains(node.test, place)),
    ) || descendants(loop.body).some(skips);
  if (!isChosen || around.some((node) => isLoop(node) && node !== place.parent)) return false;
  const collects = place.parent?.type === "SpreadElement" || methodCalledOn(place) === "toArray";
  if (collects) return true;

  // A traversal that uses the loop's item means to pair it with every item, and not with the rest.
  const statement = around.find(({ type }) => /(Statement|Declaration)$/.test(type)) ?? place;
  const { scopes } = moduleOf(loop) ?? m.linted;
  return !descendants(statement).some((node) => scopes.variableOf(node)?.scope.block === loop);
}

/**
 * Async functions that are started side by side, with nothing but the iterator to tell them apart, and
 * that await inside their loop over it, are a pool: each item is meant to go to only one of them.
 */
export function isWorker({ stack, frame }: Context, site: Node | undefined): boolean {
  const loop = site?.parent;
  const fn = frame.node;
  const start = stack.at(-1)?.site;
  if (loop?.type !== "ForOfStatement" || !isFunction(fn) || !fn.async || fn.generator || !start) return false;
  const { scopes } = frame.module;
  const takesOnlyQueue = fn.params.every(
    (parameter) => scopes.variableOf(parameter) === scopes.variableOf(loop.right),
  );
  const waits = (node: Node) =>
    node.type === "AwaitExpression" || (node.type === "ForOfStatement" && node.await);
  if (!takesOnlyQueue || ![loop.body, ...descendants(loop.body)].some(waits)) return false;

  const user = start.parent;
  if (start.type === "CallExpression") return !/^(Await|Return|Member)/.test(user?.type ?? "");
  return user?.type === "CallExpression" && FAN_OUTS.has(keyOf(user.callee) ?? "");
}

/** `flip ? b : a` and `flip ? a : b` are never the same one. */
export function isSwap({ alternatives: first = [] }: Pass, { alternatives: second = [] }: Pass): boolean {
  return first.length === 2 && second.length === 2 && first[0] === second[1] && first[1] === second[0];
}

/** `isLast ? request : request.clone()` is written by someone who knows when the request is needed again. */
export function isSparedByClone(cell: Cell, alternatives: Value): boolean {
  return alternatives.some((other) => other.cell.originals?.includes(cell));
}

/** Whether a function is run by a callee whose body is out of sight, and not by a call or a loop. */
export function isCallback({ site, code: { node } }: Activation): boolean {
  const user = site?.parent;
  const isArgument = user?.type === "CallExpression" && user.arguments.some((argument) => argument === site);
  return isArgument && site?.type !== "CallExpression" && isFunction(node) && !node.generator;
}
