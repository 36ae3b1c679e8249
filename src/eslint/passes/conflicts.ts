import type { Kind } from "../kinds/kind.js";
import type { Machine } from "../machine/machine.js";
import { kindOf } from "../values/cells.js";
import type { Pass } from "../values/value.js";
import { isSwap } from "./idioms.js";

/** Whether `first` leaves `second` with less than its author expects. Both are passes over one value. */
export function conflicts(first: Pass, second: Pass): boolean {
  const kind = kindOf(first.cell);
  if (runSideBySide(first, second, kind) || isSwap(first, second)) return false;
  // What is only sent may have been found to have no body, or to be no stream.
  if (first.sent && second.sent && first.cell.inspected) return false;
  // Of several handlers, all but one may refuse the request unread.
  if (first.handler && second.handler)
    return first.handler.callee === second.handler.callee && first.assumedReader === second.assumedReader;
  if (first.handler) return first.handler.surelyReads;
  if (kind.body && !(first.through && second.through)) return true;
  // Each pass over an `Iterable` is meant to start at the top, however little of it is read.
  if (kind.passes === "unproven") return true;
  if (first.extent === "step" || second.extent === "step") return false;
  if (first.worker && second.worker && first.site === second.site && !kind.stream) return false;
  // A loop's own body may take the rest of its iterator.
  if (first.open) return false;
  return first.extent !== "early" || !kind.resumable;
}

/** A stream that pushes its items gives them to every reader that is there in time. */
function runSideBySide(first: Pass, second: Pass, { broadcasts, isLive }: Kind): boolean {
  // Nothing says that these have reached the end.
  if (first.flow === "listener" || (first.flow === "pipe" && second.flow === "listener")) return true;
  if (isLive && first.flow === "pipe" && first.site === second.site) return true;
  if (second.time > first.time) return false;
  if (broadcasts || first.flow === "ended" || second.flow === "listener") return true;
  return first.flow !== undefined && second.flow !== undefined;
}

/** Whether what is known on the present path shows that a test which led to `pass` came out the other way. */
export function isRuledOut(m: Machine, { conditions = [] }: Pass): boolean {
  return conditions.some(({ test, outcome, frame }) =>
    m.flow.isolated(m.state.fork(), () =>
      m.within({ frame, isRetesting: true }, () => m.branch(test)[outcome ? 0 : 1].dead),
    ),
  );
}
