import type { Machine } from "../machine/machine.js";
import { keyOf } from "../syntax/keys.js";
import { type Node, ancestorsOf, descendants } from "../syntax/nodes.js";
import { kindOf, oneShotIn } from "./cells.js";
import type { Argument, Store, Value } from "./value.js";

/** Notes an iterator that goes into a store. */
export function putInStore(m: Machine, store: Store, { node, value }: Argument): void {
  const cell = oneShotIn(value);
  if (cell && node && !kindOf(cell).stream && m.frame.module === m.linted) store.held.push({ cell, node });
}

/** Notes that a store's value is traversed, if the running code runs again for each render. */
export function noteStoreRead(m: Machine, value: Value, site: Node | undefined): void {
  for (const { cell, many } of value) {
    const { store } = cell;
    if (!store || many) continue;
    const isRender =
      store.api.rerenders && m.context.stack[0]?.code.node === store.owner && !m.context.isDeferred;
    if (m.context.entryKind === "template" || (isRender && !isBehindRef(m, site))) store.isReread = true;
  }
}

/** A test of a ref, as in `if (!done.current)`, can keep code from running on later renders. */
function isBehindRef(m: Machine, site: Node | undefined): boolean {
  const testsRef = (test: Node) =>
    [test, ...descendants(test)].some((node) =>
      m.heap.stores.some(({ api }) => api.key && api.key === keyOf(node)),
    );
  return (site ? ancestorsOf(site) : []).some(
    (node) =>
      (node.type === "IfStatement" && /^(Unary|Binary)/.test(node.test.type) && testsRef(node.test)) ||
      (node.type === "AssignmentExpression" && node.operator !== "=" && testsRef(node.left)),
  );
}
