import { ASYNC, SYNC, type Twin } from "../contracts/guarded/twins.js";
import { allowsPasses, classify, classifyAsync, type Verdict } from "../contracts/guards/classify.js";
import { createStable } from "../contracts/stable.js";
import type { AsyncReiterable, Reiterable } from "../contracts/types/reiterable.js";
import type { AsyncInput, Input } from "../protocol/open.js";
import { limitOf, type LimitOptions } from "../protocol/options.js";
import { isAsyncIterable, isIterable } from "../protocol/shapes.js";
import { createReiterable } from "./reiterable.js";
import { createReplay } from "./replay.js";

/** Classifies whatever a wrapper takes, by the protocol that the twin would read it with. */
export function classifyInput(twin: Twin, value: unknown): Verdict {
  if (twin.async && isAsyncIterable(value)) return classifyAsync(value);
  return isIterable(value) ? classify(value) : "one-shot";
}

export function createCheapest(
  twin: Twin,
  value: unknown,
  options: LimitOptions = {},
  verdict: Verdict = classifyInput(twin, value),
): object {
  limitOf(options);
  if (!allowsPasses(verdict)) return createReplay(twin, value, options);
  if (verdict === "probed") return createStable(twin, value, { label: options.label });
  return twin.async && !isAsyncIterable(value)
    ? createReiterable(twin, () => value, options)
    : (value as object);
}

/**
 * Makes any source safe to read again, in the cheapest way: a built-in collection or a branded value comes
 * back as it is, another value that passes `isReiterable` goes through `stable`, and the rest through `replay`.
 *
 * @example
 * ```ts
 * import { toReiterable } from "reiterable";
 *
 * function range(input: Iterable<number>) {
 *   const xs = toReiterable(input);
 *   return Math.max(...xs) - Math.min(...xs);
 * }
 * console.log(range([1, 5]), range([1, 5].values())); // => 4 4
 * ```
 */
export function toReiterable<T>(source: Input<T>, options?: LimitOptions): Reiterable<T> {
  return createCheapest(SYNC, source, options) as Reiterable<T>;
}

/**
 * {@link toReiterable} for async sources: only one branded `"many"` escapes `replayAsync`.
 * A sync collection gets an async view with no buffer.
 *
 * @example
 * ```ts
 * import { isAsyncReiterable, toReiterableAsync } from "reiterable";
 *
 * console.log(isAsyncReiterable(toReiterableAsync(new Blob(["abc"]).stream()))); // => true
 * ```
 */
export function toReiterableAsync<T>(source: AsyncInput<T>, options?: LimitOptions): AsyncReiterable<T> {
  return createCheapest(ASYNC, source, options) as AsyncReiterable<T>;
}
