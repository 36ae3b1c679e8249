import { type CallNode, type Node, isFunction, returnedBy, unwrap } from "../syntax/nodes.js";
import { kindOf, oneShotIn } from "../values/cells.js";
import type { Machine } from "../values/machine.js";
import { type Argument, only } from "../values/value.js";
import { callBack } from "./callbacks.js";

/** Reports an iterator that a memoising callback returns. */
export function checkMemo(m: Machine, call: CallNode, callback: Argument | undefined): void {
  const fn = callback && only(callback.value)?.code?.node;
  if (!callback?.node || !isFunction(fn) || m.frame.module !== m.linted) return;
  const cell = oneShotIn(callBack(m, callback, "unknown"));
  if (!cell || kindOf(cell).stream) return;
  const returned = fn === unwrap(callback.node) && !fn.generator ? returnedBy(fn) : [];
  const isIterator = (node: Node) => node === cell.node || m.linted.types?.kindAt(node).passes === "one";
  m.findings.push({
    type: "memo",
    cell,
    node: returned.find(isIterator) ?? returned.at(-1) ?? callback.node,
    call,
  });
}

/** Reports an iterator that becomes a child or a prop of an element. */
export function checkRendered(m: Machine, { node, value }: Argument): void {
  const cell = oneShotIn(value);
  // In a followed call the iterator is the caller's, and the component alone is not at fault.
  const isOwn = m.frame.module === m.linted && m.frames.get(m.frame.node) === m.frame;
  if (node && cell && !kindOf(cell).stream && isOwn) m.findings.push({ type: "jsx", cell, node });
}
