import type { Machine } from "../machine/machine.js";
import { ITERATOR_KEYS } from "../syntax/keys.js";
import type { Node } from "../syntax/nodes.js";
import { isTracked, kindOf } from "../values/cells.js";
import { methodOf } from "../values/properties.js";
import type { State } from "../values/state.js";
import { noteStoreRead } from "../values/stores.js";
import type { Argument, Cell, Extent, Flowing, Pass, ReadDetails, Ref, Value } from "../values/value.js";
import { only, subjectOf } from "../values/value.js";
import { conflicts, isRuledOut } from "./conflicts.js";
import { isCallback, isSparedByClone, isWorker, takesRest } from "./idioms.js";
import { record } from "./record.js";
import { trailTo } from "./trail.js";

const SHORTEST_FIRST: readonly Extent[] = ["step", "discard", "early", "full"];

/** Records that a value is read, and reports if an earlier read conflicts with it. */
export function traverse(m: Machine, value: Value, site: Node | undefined, wanted: Extent): void {
  const extent =
    SHORTEST_FIRST.find((length) => length === wanted || length === m.context.generatorExtent) ?? wanted;
  if (extent !== "step") noteStoreRead(m, value, site);
  forEachAlternative(m, value, (ref, earlier) => {
    const { cell } = ref;
    // Nothing else can ever hold the result of `for (const x of make())`. A client keeps what it sends.
    const isTemporary = cell.node === site && site?.type === "CallExpression" && !cell.naming;
    if (isTracked(ref) && (!isTemporary || m.context.readDetails?.sent) && !isSparedByClone(cell, value)) {
      const alternatives = [...new Set(value.map((other) => other.cell))];
      const pass = { ...newPass(m, cell, site, extent), alternatives };
      record(m, earlier, takesRest(m, earlier, pass) ? { ...pass, extent: "step" } : pass);
    }
    const { lazy } = subjectOf(cell);
    if (!lazy) openObject(m, ref, site, extent);
    else if (earlier.length === 0) lazy.pull(extent, site);
  });
  m.flow.mayThrow(m.context);
}

/** Traverses a value on behalf of a call that says how. */
export function traverseAs(
  m: Machine,
  readDetails: ReadDetails,
  { value, node }: Argument,
  extent: Extent = "full",
): void {
  if (value.length > 0) m.within({ readDetails }, () => m.traverse(value, node, extent));
}

/** Starts a stream flowing. Anything else is simply traversed. */
export function startFlow(m: Machine, { value, node }: Argument, flow: Flowing): void {
  forEachAlternative(m, value, (ref, earlier) => {
    if (!isTracked(ref) || !kindOf(ref.cell).stream) m.traverse([ref], node, "full");
    else record(m, earlier, { ...newPass(m, ref.cell, node, "full"), flow });
  });
}

/** The code waits for the end of a stream, so whatever reads it now will have taken everything. */
export function awaitEnd(m: Machine, value: Value): void {
  const flowing = [...m.state.passes].filter(
    (pass) => pass.flow && pass.flow !== "ended" && isOver(pass, value),
  );
  for (const pass of flowing) m.state.add({ ...pass, flow: "ended", time: m.flow.time });
}

/** `clone()` takes nothing, but fails if the body has been read. */
export function requireUnread(m: Machine, { value, node }: Argument, details?: ReadDetails): void {
  forEachAlternative(m, value, (ref, earlier) => {
    if (!isTracked(ref) || earlier.length === 0) return;
    const pass = { ...newPass(m, ref.cell, node, "full"), ...details };
    if (earlier.some((first) => conflicts(first, pass) && !isRuledOut(m, first))) record(m, earlier, pass);
  });
}

/** A message that surely goes out of sight is taken to be read there, and with it the stream that it was built around. */
export function readWrapper(m: Machine, value: Value): void {
  const message = only(value.filter(({ cell }) => !cell.constant));
  const lazy = message?.kind?.body ? message.lazy : undefined;
  if (lazy) forEachAlternative(m, value, () => lazy.pull("full", undefined));
}

/** `return()` is never a mistake itself, but it leaves nothing for a later pass. */
export function close(m: Machine, { value, node }: Argument): void {
  // A listener or a timer that closes a source is there to stop the loop that follows it.
  if (m.context.stack.some(isCallback)) return;
  for (const { cell } of value.filter(isTracked)) m.state.add(newPass(m, cell, node, "early"));
}

/** From here on, `state` counts no earlier pass over the value. */
export function revive(state: State, value: Value): void {
  state.forget((pass) => isOver(pass, value));
}

function isOver(pass: Pass, value: Value): boolean {
  return value.some(({ cell }) => subjectOf(cell) === pass.cell);
}

/** Only one alternative of a value is the real one, so what they share is read once and not by each. */
export function forEachAlternative(
  m: Machine,
  value: Value,
  read: (ref: Ref, earlier: Pass[]) => void,
): void {
  const before = m.state.passes;
  const [first] = value;
  if (first && value.length === 1 && before.size === 0) return first.many ? undefined : read(first, []);
  for (const ref of value) {
    if (ref.many || ref.cell.constant || m.state.dead) continue;
    const passes = [...m.state.passes];
    const siblings = new Set([
      ...(m.context.siblingPasses ?? []),
      ...passes.filter((pass) => !before.has(pass)),
    ]);
    const own = passes.filter(({ cell }) => cell === subjectOf(ref.cell));
    if (own.some((pass) => siblings.has(pass))) continue;

    const twins = value.filter(({ cell, many }) => cell === ref.cell && !many);
    const exempt = [...(ref.exempt ?? [])].filter((pass) => twins.every((twin) => twin.exempt?.has(pass)));
    const exemptPasses = new Set([...(m.context.exemptPasses ?? []), ...exempt]);
    const earlier = own.filter((pass) => !exemptPasses.has(pass));
    m.within({ siblingPasses: siblings, exemptPasses }, () => read(ref, earlier));
  }
}

export function newPass(m: Machine, read: Cell, site: Node | undefined, extent: Extent): Pass {
  const { stack, readDetails, conditions } = m.context;
  const { round, time } = m.flow;
  const cell = subjectOf(read);
  const through = cell === read ? undefined : read;
  return {
    cell,
    through,
    extent,
    site,
    round,
    stack,
    time,
    conditions,
    worker: isWorker(m.context, site),
    ...readDetails,
    ...trailTo(m, cell, site),
  };
}

/** Reads an object whose iterator method or `next` is in the program. */
function openObject(m: Machine, ref: Ref, site: Node | undefined, extent: Extent): void {
  const { cell } = ref;
  if (!cell.literal && !cell.instanceOf) return;
  const given = { site, self: { node: site, value: [ref] }, args: [] };
  const next = methodOf(m, cell, "next");
  const open = ITERATOR_KEYS.map((key) => methodOf(m, cell, key)).find(Boolean);
  if (next) {
    m.call(next, given);
    // The first step may only hand out an item that was read ahead.
    if (m.context.watch) m.call(next, given);
    return;
  }
  if (!open) return;

  const iterator = m.call(open, given);
  // Reading counts as part of the call, which bounds an object that hands out itself or its like.
  const stack = [...m.context.stack, { code: open, site, caller: m.frame.module, inputs: [given.self] }];
  m.within({ stack }, () => m.traverse(iterator, site, extent));
}
