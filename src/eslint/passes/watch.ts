import { isFunction, returnedBy } from "../syntax/nodes.js";

import { type Machine, type Watch, having } from "../values/machine.js";
import { type Cell, type Code, type Value, only } from "../values/value.js";

/** Reports an iterator method or factory whose every pass reads one and the same older iterator. */
export function watchPass(
  m: Machine,
  type: "shared" | "factory",
  code: Code,
  self: Value,
  counts: (cell: Cell) => boolean,
): void {
  const fn = code.node;
  if (m.watch || code.frame.module !== m.linted || !isFunction(fn)) return;
  const pass = () => {
    const iterator = m.call(m, code, { self: { node: undefined, value: self }, args: [] });
    m.traverse(m, iterator, undefined, "full");
  };
  const watch: Watch = { since: 0, read: [], stores: false };
  having(m, { watch, state: m.state.fork(), stack: [], exits: [], frame: code.frame, reach: "full" }, () => {
    // It is the second pass that counts: the first may make the iterator, or forbid another.
    pass();
    m.state.forget(() => true);
    Object.assign(watch, { since: m.cells, read: [] });
    pass();
  });

  const shared = watch.read.find(({ cell }) => counts(cell) && cell !== only(self));
  if (!shared || watch.stores) return;
  m.findings.push({ type, cell: shared.cell, node: shared.node ?? returnedBy(fn).at(-1) ?? fn });
}

export function watchFactory(m: Machine, factory: Value): void {
  const code = only(factory)?.code;
  if (code) watchPass(m, "factory", code, [], () => true);
}
