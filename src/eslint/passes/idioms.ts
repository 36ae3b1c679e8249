import { keyOf } from "../syntax/keys.js";
import { type Node, contains, enclosing, isFunction } from "../syntax/nodes.js";
import { kindOf } from "../values/cells.js";
import type { Machine } from "../values/machine.js";
import type { Pass } from "../values/value.js";

const isChoiceOrLoop = (node: Node): node is Node => /^(IfStatement|SwitchCase|For|While)/.test(node.type);

/** `if (arg === "--") rest.push(...args)`, in a loop over `args`, ends that loop on purpose. */
export function takesRest(earlier: readonly Pass[], site: Node | undefined): boolean {
  if (site?.parent?.type !== "SpreadElement") return false;
  const choice = enclosing(site, isChoiceOrLoop);
  const isChosen =
    choice?.type === "SwitchCase" || (choice?.type === "IfStatement" && !contains(choice.test, site));
  return isChosen && earlier.some(({ open, cell }) => open && kindOf(cell).passes === "one");
}

/**
 * Async functions that are started side by side, with nothing but the iterator to tell them apart, and
 * that await inside their loop over it, are a pool: each item is meant to go to only one of them.
 */
export function isWorker({ stack, frame }: Machine, site: Node | undefined): boolean {
  const loop = site?.parent;
  const fn = frame.node;
  const start = stack.at(-1)?.site;
  if (loop?.type !== "ForOfStatement" || !isFunction(fn) || !fn.async || fn.generator || !start) return false;
  const takesOnlyQueue = fn.params.every(
    (parameter) => frame.module.textOf(parameter).split(":")[0] === frame.module.textOf(loop.right),
  );
  if (!takesOnlyQueue || !/\bawait\b/.test(frame.module.textOf(loop.body))) return false;

  const user = start.parent;
  if (start.type === "CallExpression") return !/^(Await|Return|Member)/.test(user?.type ?? "");
  return user?.type === "CallExpression" && /^(map|from)$/.test(keyOf(user.callee) ?? "");
}

/** `flip ? b : a` and `flip ? a : b` are never the same one. */
export function isSwap({ among: first = [] }: Pass, { among: second = [] }: Pass): boolean {
  return first.length === 2 && second.length === 2 && first[0] === second[1] && first[1] === second[0];
}
