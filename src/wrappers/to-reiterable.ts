import { asyncCaller, syncCaller, type Caller } from "../errors/caller.js";
import { allowsPasses, classifyInput, type Verdict } from "../guards/classify.js";
import { isAsyncReiterable } from "../guards/is-reiterable.js";
import { checkLimits } from "../iteration/limits.js";
import type { AsyncInput, Input } from "../types/input.js";
import type { AsyncLimitOptions, LimitOptions } from "../types/options.js";
import type { AsyncReiterable, Reiterable } from "../types/reiterable.js";
import { createAsyncReiterable } from "./reiterable.js";
import { AsyncReplayCache, ReplayCache } from "./replay.js";
import { createAsyncStable, createStable } from "./stable.js";

export function cheapestReiterable<T>(
  input: Input<T>,
  caller: Caller,
  options: LimitOptions | undefined,
  verdict: Verdict = classifyInput(input, false),
): Reiterable<T> {
  if (!allowsPasses(verdict)) return new ReplayCache(input, caller, options);
  // Bad options are refused whether or not this input needs them.
  checkLimits(caller, options);
  // "Proven" means that it is a built-in collection or has the brand.
  return verdict === "proven" ? (input as Reiterable<T>) : createStable(input, caller);
}

export function cheapestAsyncReiterable<T>(
  input: AsyncInput<T>,
  caller: Caller,
  options: AsyncLimitOptions | undefined,
  verdict: Verdict = classifyInput(input, true),
): AsyncReiterable<T> {
  if (!allowsPasses(verdict)) return new AsyncReplayCache<T>(input, caller, options);
  checkLimits(caller, options);
  const { signal, closeTimeout } = options ?? {};
  if (verdict === "probed") return createAsyncStable<T>(input, caller, { signal, closeTimeout });
  return isAsyncReiterable<T>(input) && (signal ?? closeTimeout) === undefined
    ? input
    : createAsyncReiterable<T>(() => input, caller, options);
}

/**
 * Makes any source safe to read again, in the cheapest way: a built-in collection or a branded value comes
 * back as it is, another value that passes `isReiterable` goes through `stable`, and the rest through `replay`.
 *
 * @param source - An iterable or an iterator.
 * @param options - `label`, and `limit` and `maxBytes` for a source that has to be cached.
 * @throws `NOT_ITERABLE` if `source` cannot be read, and `CONSUMED` if it is known to be spent.
 * @throws `RangeError` if an option is out of range.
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
  return cheapestReiterable(source, syncCaller("toReiterable", options), options);
}

/**
 * {@link toReiterable} for async sources: only one branded `"many"` escapes `replayAsync`.
 * A sync collection gets an async view with no buffer.
 *
 * @param source - A stream, or a sync or async iterable or iterator.
 * @param options - `label`, `signal` and `closeTimeout`, and `limit` and `maxBytes` for a source that has to be cached.
 * @throws `NOT_ITERABLE` if `source` cannot be read, and `CONSUMED` if it is known to be spent.
 * @throws `RangeError` if an option is out of range.
 *
 * @example
 * ```ts
 * import { isAsyncReiterable, toReiterableAsync } from "reiterable";
 *
 * console.log(isAsyncReiterable(toReiterableAsync(new Blob(["abc"]).stream()))); // => true
 * ```
 */
export function toReiterableAsync<T>(source: AsyncInput<T>, options?: AsyncLimitOptions): AsyncReiterable<T> {
  return cheapestAsyncReiterable<T>(source, asyncCaller("toReiterableAsync", options), options);
}
