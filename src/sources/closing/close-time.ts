import { hasMethod, propertyOf } from "../../shapes.js";

/**
 * When an input is closed, if reads are pending.
 *
 * - `"at-once"`: closing ends its reads, as with a stream. The pending ones are all sent first, to get what it holds.
 * - `"after-reads"`: closing cannot end a read, as with a generator. So the pending calls are answered first.
 * - `"unknown"`: it may be either. One read may be what `return()` has to end, so that is not waited for. Several
 *   are, because they cannot be sent together.
 */
export type CloseTime = "at-once" | "after-reads" | "unknown";

/** The method by which this library's own async one-shots give their `CloseTime`. */
export const CLOSE_TIME: symbol = /* @__PURE__ */ Symbol.for("reiterable.closeTime");

function declaresCloseTime(value: unknown): value is Record<symbol, () => CloseTime> {
  return hasMethod(value, CLOSE_TIME);
}

export function closeTimeOf(asyncIterator: unknown): CloseTime {
  if (declaresCloseTime(asyncIterator)) return asyncIterator[CLOSE_TIME]!();
  if (propertyOf(asyncIterator, Symbol.toStringTag) === "AsyncGenerator") return "after-reads";
  // This is the mark of a subscription from Node's `events.on`.
  return propertyOf(asyncIterator, Symbol.for("nodejs.watermarkData")) ? "at-once" : "unknown";
}
