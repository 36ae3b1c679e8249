import { admitsOnePass } from "../explore/one-pass.js";
import { mayBeOneShot } from "../kinds/kind.js";
import type { Watch } from "../machine/context.js";
import type { Machine } from "../machine/machine.js";
import { isReadOnce } from "../syntax/escapes.js";
import { contains, isFunction, returnedBy } from "../syntax/nodes.js";
import { kindOf } from "../values/cells.js";
import { methodOf } from "../values/properties.js";
import { type Cell, type Code, type Frame, type Value, only, unwritten } from "../values/value.js";

type Read = Watch["read"][number];

/** The older iterators that the second of two runs of `pass` reads. None if it looks like a cache. */
function sharedBy(m: Machine, frame: Frame, pass: () => void): Read[] {
  const run = (watch: Watch) => {
    m.within({ watch, stack: [], frame, generatorExtent: "full" }, pass);
    m.state.forget(() => true);
    return watch;
  };
  return m.flow.isolated(m.state.fork(), () => {
    // It is the second pass that counts: the first may make the iterator, or forbid another.
    const { stores } = run({ since: 0, read: [], stores: false });
    const second = run({ since: m.heap.lastId, read: [], stores });
    return second.stores ? [] : second.read;
  });
}

/** Reports an iterator method or factory whose every pass reads one and the same older iterator. */
export function watchPass(
  m: Machine,
  type: "shared" | "factory",
  code: Code,
  self: Value,
  counts: (cell: Cell) => boolean,
): void {
  const fn = code.node;
  if (m.context.watch || code.frame.module !== m.linted || !isFunction(fn)) return;
  const shared = sharedBy(m, code.frame, () => {
    const iterator = m.call(code, { self: unwritten(self), args: [] });
    m.traverse(iterator, undefined, "full");
  }).find(({ cell }) => counts(cell) && cell !== only(self));
  if (shared) m.findings.push({ type, cell: shared.cell, node: shared.node ?? returnedBy(fn).at(-1) ?? fn });
}

export function watchFactory(m: Machine, factory: Value): void {
  const code = only(factory)?.code;
  if (code) watchPass(m, "factory", code, [], () => true);
}

/** Reports a function that wraps an iterator of its own making in something that looks like a collection. */
export function watchResult(
  m: Machine,
  { node: fn, frame, owner }: Code,
  result: Value,
  since: number,
): void {
  const view = only(result.filter(({ cell }) => !cell.constant));
  const method = view && view.createdAt > since ? methodOf(m, view, "Symbol.iterator") : undefined;
  if (!view || !method || !isFunction(fn) || !isFunction(method.node) || contains(fn, method.node)) return;
  // A class whose methods return its like is a pipeline, and as one-shot as any chain.
  const isPipeline = owner !== undefined && owner.code?.node === view.instanceOf?.code?.node;
  if (isPipeline || admitsOnePass(method.frame.module, method.node)) return;

  const returned = returnedBy(fn).at(-1);
  const promisesNothing = mayBeOneShot(frame.module.annotations.kind(fn.returnType?.typeAnnotation));
  if (!returned || promisesNothing || isReadOnce(frame.module.scopes, returned)) return;
  const shared = sharedBy(m, frame, () => m.traverse([{ cell: view }], undefined, "full")).find(
    ({ cell }) => cell !== view && cell.createdAt > since && !cell.parameter && !kindOf(cell).async,
  );
  if (shared) m.findings.push({ type: "view", cell: shared.cell, node: returned, method });
}
