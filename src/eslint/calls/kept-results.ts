import type { Machine } from "../machine/machine.js";
import { type CallNode, type Node, isFunction, returnedBy, unwrap } from "../syntax/nodes.js";
import { kindOf, oneShotIn } from "../values/cells.js";
import { noteStoreRead } from "../values/stores.js";
import { type Argument, type Cell, only } from "../values/value.js";
import { callBack } from "./callbacks.js";

/** The iterator that a callback returns, and the expression that gives it. */
export function returnedIterator(m: Machine, callback: Argument): { cell: Cell; node: Node } | undefined {
  const fn = only(callback.value)?.code?.node;
  if (!callback.node || !isFunction(fn) || m.frame.module !== m.linted) return undefined;
  const cell = oneShotIn(callBack(m, callback, "unknown"));
  if (!cell || kindOf(cell).stream) return undefined;
  const returned = fn === unwrap(callback.node) && !fn.generator ? returnedBy(fn) : [];
  const isIterator = (node: Node) => node === cell.node || m.linted.types?.kindAt(node).passes === "one";
  return { cell, node: returned.find(isIterator) ?? returned.at(-1) ?? callback.node };
}

/** Reports an iterator that a memoising callback returns. */
export function checkMemo(m: Machine, call: CallNode, callback: Argument | undefined): void {
  const kept = callback && returnedIterator(m, callback);
  if (kept) m.findings.push({ type: "memo", ...kept, call });
}

/** Reports an iterator that becomes a child or a prop of an element. */
export function checkRendered(m: Machine, { node, value }: Argument): void {
  noteStoreRead(m, value, node);
  const cell = oneShotIn(value);
  // In a followed call the iterator is the caller's, and the component alone is not at fault.
  if (node && cell && !kindOf(cell).stream && !cell.store?.isReread && m.isExploring)
    m.findings.push({ type: "jsx", cell, node });
}
