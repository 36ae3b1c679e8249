import { ConsumedError, type ConsumedReason } from "../errors/consumed-error.js";
import { propertyOf } from "../shapes.js";
import type { Source } from "../sources/source.js";
import { defineHidden } from "./wrapper-base.js";

/**
 * Makes a second pass over a stream that has ended throw `CONSUMED`, where it would find nothing. `starts` are the
 * methods that start a pass. As with a guarded one-shot, a first pass may follow reads by hand that found the end.
 */
export function refuseSecondPass<Stream extends object>(
  stream: Stream,
  starts: readonly PropertyKey[],
  { caller, usage }: Source,
  findEnding: () => ConsumedReason | undefined,
): Stream {
  let passes = 0;
  // Two names for one method keep sharing it, which is how a web stream's standard iterator is known.
  const guarded = new Map<unknown, unknown>();
  for (const key of starts) {
    const start = propertyOf(stream, key);
    if (typeof start !== "function") continue;
    guarded.set(
      start,
      guarded.get(start) ??
        ((...args: unknown[]): unknown => {
          const state = findEnding();
          if (state && (passes > 0 || state === "closed"))
            throw new ConsumedError({ ...usage, state }, caller, "sent-twice");
          passes++;
          return Reflect.apply(start, stream, args);
        }),
    );
    defineHidden(stream, { [key]: guarded.get(start) });
  }
  return stream;
}
