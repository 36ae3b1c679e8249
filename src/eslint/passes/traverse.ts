import { mayThrow } from "../flow/exits.js";
import { ITERATOR_KEYS } from "../syntax/keys.js";
import type { Node } from "../syntax/nodes.js";
import { isTracked, kindOf } from "../values/cells.js";
import { type Machine, having } from "../values/machine.js";
import { methodOf } from "../values/properties.js";
import type { Cell, Extent, Pass, Ref, Value } from "../values/value.js";
import { isSwap, isWorker, takesRest } from "./idioms.js";
import { trailTo } from "./trail.js";

const SHORTEST_FIRST: readonly Extent[] = ["step", "sip", "early", "full"];

/** Records that a value is read, and reports if an earlier read has spoilt it. */
export function traverse(m: Machine, value: Value, site: Node | undefined, wanted: Extent): void {
  const extent = SHORTEST_FIRST.find((length) => length === wanted || length === m.reach) ?? wanted;
  forEachAlternative(m, value, (ref, earlier) => {
    const { cell } = ref;
    // Nothing else can ever hold the result of `for (const x of make())`.
    const isTemporary = cell.node === site && site?.type === "CallExpression" && !cell.home;
    if (isTracked(ref) && !isTemporary) {
      const pass = newPass(m, cell, site, takesRest(earlier, site) ? "step" : extent);
      record(m, earlier, { ...pass, among: [...new Set(value.map((other) => other.cell))] });
    }
    if (!cell.lazy) openObject(m, ref, site, extent);
    else if (earlier.length === 0) cell.lazy.pull(extent, site);
  });
  mayThrow(m);
}

export function pipe(m: Machine, value: Value, site: Node | undefined): void {
  forEachAlternative(m, value, (ref, earlier) => {
    if (!isTracked(ref) || !kindOf(ref.cell).stream) m.traverse(m, [ref], site, "full");
    else record(m, earlier, { ...newPass(m, ref.cell, site, "full"), piped: m.awaits });
  });
}

/** `return()` is never a mistake itself, but it leaves nothing for a later pass. */
export function close(m: Machine, value: Value, site: Node | undefined): void {
  for (const { cell } of value.filter(isTracked)) m.state.add(newPass(m, cell, site, "early"));
}

/** Only one alternative of a value is the real one, so what they share is read once and not by each. */
function forEachAlternative(m: Machine, value: Value, read: (ref: Ref, earlier: Pass[]) => void): void {
  const before = m.state.passes;
  const [first] = value;
  if (first && value.length === 1 && before.size === 0) return first.many ? undefined : read(first, []);
  for (const ref of value) {
    if (ref.many || ref.cell.constant || m.state.dead) continue;
    const passes = [...m.state.passes];
    const siblings = new Set([...m.siblings, ...passes.filter((pass) => !before.has(pass))]);
    const own = passes.filter(({ cell }) => cell === ref.cell);
    if (own.some((pass) => siblings.has(pass))) continue;

    const twins = value.filter(({ cell, many }) => cell === ref.cell && !many);
    const exempt = [...(ref.exempt ?? [])].filter((pass) => twins.every((twin) => twin.exempt?.has(pass)));
    const excused = new Set([...m.excused, ...exempt]);
    const earlier = own.filter((pass) => !excused.has(pass));
    having(m, { siblings, excused }, () => read(ref, earlier));
  }
}

function newPass(m: Machine, cell: Cell, site: Node | undefined, extent: Extent): Pass {
  return { cell, extent, site, round: m.round, worker: isWorker(m, site), ...trailTo(m, cell, site) };
}

function spoils(first: Pass, second: Pass): boolean {
  const { passes, resumable, stream } = kindOf(first.cell);
  if (first.piped !== undefined && first.piped === second.piped) return false;
  if (isSwap(first, second)) return false;
  // Each pass over an `Iterable` is meant to start at the top, however little of it is read.
  if (passes === "unproven") return true;
  if (first.extent === "step" || second.extent === "step") return false;
  if (first.worker && second.worker && first.site === second.site && !stream) return false;
  // A loop's own body may take the rest of its iterator.
  if (first.open) return false;
  return first.extent !== "early" || !resumable;
}

function record(m: Machine, earlier: readonly Pass[], pass: Pass): void {
  const { cell } = pass;
  const kind = kindOf(cell);
  if (pass.extent === "step") cell.stepped = true;
  if (m.watch && cell.born <= m.watch.since && kind.passes === "one")
    m.watch.read.push({ cell, node: pass.trail[0] });
  if (pass.extent === "step" && kind.passes === "one" && (earlier.length > 0 || !cell.lazy)) return;
  m.traversals++;
  // One report for each mistake: a third pass is cured with the second.
  if (earlier.some(({ reported }) => reported)) return;

  const spoiler = earlier.find((first) => spoils(first, pass));
  // What another file does to its own values is that file's report.
  const isElsewhere =
    m.frame.module !== m.linted && !pass.within && spoiler?.trail.at(-1) === pass.trail.at(-1);
  if (spoiler && !m.watch && !isElsewhere) {
    pass.reported = true;
    const first = earlier.find(({ open }) => open) ?? spoiler;
    if (first.round === pass.round) m.findings.push({ type: "reuse", first, second: pass });
    // A lazy view of an `Iterable` is as re-iterable as its source, which is all that it claims.
    else if (m.keeper && !((m.draining || m.keeper === "view") && kind.passes === "unproven"))
      m.findings.push({ type: "kept", pass, keeper: m.keeper });
  }
  m.state.add(pass);
}

/** Reads an object whose iterator method or `next` is in the program. */
function openObject(m: Machine, ref: Ref, site: Node | undefined, extent: Extent): void {
  const { cell } = ref;
  if (!cell.literal && !cell.instanceOf) return;
  const given = { site, self: { node: site, value: [ref] }, args: [] };
  const next = methodOf(m, cell, "next");
  const open = ITERATOR_KEYS.map((key) => methodOf(m, cell, key)).find(Boolean);
  if (next) return void m.call(m, next, given);
  if (!open) return;

  const iterator = m.call(m, open, given);
  // Reading counts as part of the call, which bounds an object that hands out itself or its like.
  const stack = [...m.stack, { code: open, site, caller: m.frame.module, inputs: [given.self] }];
  having(m, { stack }, () => m.traverse(m, iterator, site, extent));
}
