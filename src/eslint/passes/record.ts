import type { Machine } from "../machine/machine.js";
import { kindOf } from "../values/cells.js";
import { hasNoBody } from "../values/messages.js";
import type { Pass, Reuse } from "../values/value.js";
import { conflicts, isRuledOut } from "./conflicts.js";

/** Adds a pass to the state, and makes a finding if one of the `earlier` passes over its value conflicts with it. */
export function record(m: Machine, earlier: readonly Pass[], pass: Pass): void {
  const { cell } = pass;
  const { watch, entryKind, isReadingForCaller } = m.context;
  const kind = kindOf(cell);
  if (kind.body && hasNoBody(m.state, cell)) return;
  if (pass.extent === "step") cell.stepped = true;
  if (watch && cell.createdAt <= watch.since && kind.passes === "one")
    watch.read.push({ cell, node: pass.trail[0] });
  // A step leaves the rest of an iterator, but a reader locks a message's body.
  const isHarmless = pass.extent === "step" && kind.passes === "one" && !kind.body;
  if (isHarmless && (earlier.length > 0 || !cell.lazy)) return;
  m.flow.count("passCount");

  // One report for each mistake: a third pass is cured with the second, unless a callee made those two.
  const known = earlier.flatMap(({ reported }) => reported ?? []);
  if (known.some((reuse) => !isInOneCall(reuse) || reuse.second.within === pass.within)) return;

  const conflicting = earlier.find((first) => conflicts(first, pass) && !isRuledOut(m, first));
  // What another file does to its own values is that file's report.
  const isElsewhere =
    m.frame.module !== m.linted && !pass.within && conflicting?.trail.at(-1) === pass.trail.at(-1);
  if (conflicting && !watch && !isElsewhere) {
    const first = earlier.find(({ open }) => open) ?? conflicting;
    pass.reported = { type: "reuse", first, second: pass, follows: known[0] };
    // A lazy view of an `Iterable` is as re-iterable as its source, which is all that it claims.
    const isView = (isReadingForCaller || entryKind === "view") && kind.passes === "unproven";
    if (first.round === pass.round) m.findings.push(pass.reported);
    else if (entryKind && !isView) m.findings.push({ type: "kept", pass, entryKind });
  }
  m.state.add(pass);
}

/** Whether one call that was handed the value made both passes. */
export function isInOneCall({ first, second }: Reuse): boolean {
  return second.within !== undefined && first.within === second.within;
}
