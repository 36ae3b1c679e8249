import { asyncCaller, syncCaller } from "../../errors/caller.js";
import { checkFunction } from "../../errors/misuse.js";
import { Limits, waitsWhenFull } from "../../iteration/limits.js";
import { AsyncSource } from "../../sources/async-source.js";
import { SyncSource } from "../../sources/sync-source.js";
import type { AsyncGuarded, Guarded } from "../../types/guarded.js";
import type { AsyncInput, Input } from "../../types/input.js";
import type { AsyncBranchOptions, LimitOptions } from "../../types/options.js";
import { createQueues } from "./queue.js";
import { AsyncSide, Side, type Predicate } from "./side.js";

/** What is left of `T` without `Matching`. A guard for a `T` that is no union leaves all of it. */
export type Rest<T, Matching> = [Exclude<T, Matching>] extends [never] ? T : Exclude<T, Matching>;

/**
 * Splits a source into `[matching, rest]`, lazily and with one predicate call per item. Reading one side
 * buffers the other's items, so close a side that you do not read. A type guard narrows both.
 *
 * @param source - An iterable or an iterator.
 * @param predicate - Called with each item and its index. If it throws, both sides get that error.
 * @param options - `label`, and `limit` and `maxBytes` for the side that lags.
 * @throws `NOT_ITERABLE` if `source` cannot be read, and `CONSUMED` if it is known to be spent.
 * @throws `TypeError` if `predicate` is no function, and `RangeError` if an option is out of range.
 *
 * @example
 * ```ts
 * import { partition } from "reiterable";
 *
 * const [words, numbers] = partition(["a", 1, "b"], (item) => typeof item === "string");
 * console.log([...words], [...numbers]); // => [ 'a', 'b' ] [ 1 ]
 * ```
 */
export function partition<T, Matching extends T>(
  source: Input<T>,
  predicate: (item: T, index: number) => item is Matching,
  options?: LimitOptions,
): [matching: Guarded<Matching>, rest: Guarded<Rest<T, Matching>>];
/** Splits a source into `[matching, rest]`, lazily and with one predicate call per item. */
export function partition<T>(
  source: Input<T>,
  predicate: Predicate<T>,
  options?: LimitOptions,
): [matching: Guarded<T>, rest: Guarded<T>];
export function partition<T>(
  source: Input<T>,
  predicate: Predicate<T>,
  options?: LimitOptions,
): [Guarded<T>, Guarded<T>] {
  const caller = syncCaller("partition", options);
  checkFunction(caller, "predicate", predicate);
  const [matching, rest] = createQueues<T>(new Limits(caller, options), waitsWhenFull(caller, options));
  const shared = SyncSource.of(source, caller);
  return [new Side(shared, predicate, matching, rest), new Side(shared, predicate, rest, matching)];
}

/**
 * {@link partition} for async sources and streams. The predicate may return a promise.
 *
 * @param source - A stream, or a sync or async iterable or iterator.
 * @param predicate - Called with each item and its index. If it throws or rejects, both sides get that error.
 * @param options - `label`, `limit`, `maxBytes`, `whenFull`, `signal` and `closeTimeout`.
 * @throws `NOT_ITERABLE` if `source` cannot be read, and `CONSUMED` if it is known to be spent.
 * @throws `TypeError` if `predicate` is no function, and `RangeError` if an option is out of range.
 *
 * @example
 * ```ts
 * import { partitionAsync } from "reiterable";
 *
 * const [even, odd] = partitionAsync([1, 2, 3], async (n) => n % 2 === 0);
 * await odd.return();
 * for await (const n of even) console.log(n); // => 2
 * ```
 */
export function partitionAsync<T, Matching extends T>(
  source: AsyncInput<T>,
  predicate: (item: T, index: number) => item is Matching,
  options?: AsyncBranchOptions,
): [matching: AsyncGuarded<Matching>, rest: AsyncGuarded<Rest<T, Matching>>];
/** {@link partition} for async sources and streams. The predicate may return a promise. */
export function partitionAsync<T>(
  source: AsyncInput<T>,
  predicate: Predicate<T>,
  options?: AsyncBranchOptions,
): [matching: AsyncGuarded<T>, rest: AsyncGuarded<T>];
export function partitionAsync<T>(
  source: AsyncInput<T>,
  predicate: Predicate<T>,
  options?: AsyncBranchOptions,
): [AsyncGuarded<T>, AsyncGuarded<T>] {
  const caller = asyncCaller("partitionAsync", options);
  checkFunction(caller, "predicate", predicate);
  const [matching, rest] = createQueues<T>(new Limits(caller, options), waitsWhenFull(caller, options));
  const shared = AsyncSource.of<T>(source, caller, options);
  return [new AsyncSide(shared, predicate, matching, rest), new AsyncSide(shared, predicate, rest, matching)];
}
