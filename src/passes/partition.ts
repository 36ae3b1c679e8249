import { ASYNC, oneShotOf, SYNC, type Twin } from "../contracts/guarded/twins.js";
import type { AsyncGuarded, Guarded } from "../contracts/types/guarded.js";
import type { AsyncInput, Input } from "../protocol/open.js";
import { checkFunction, type LimitOptions } from "../protocol/options.js";
import { BacklogLimit, type AsyncBranchOptions } from "./backlog-limit.js";
import { Side, type Predicate } from "./partition-reader.js";

/** What is left of `T` without `Matching`. A guard for a `T` that is no union leaves all of it. */
export type Rest<T, Matching> = [Exclude<T, Matching>] extends [never] ? T : Exclude<T, Matching>;

function createPartition<T>(
  twin: Twin,
  value: unknown,
  predicate: Predicate<T>,
  options: AsyncBranchOptions = {},
): object[] {
  checkFunction("predicate", predicate);
  const backlog = new BacklogLimit(twin.async, options);
  const source = new twin.Source<T>(value, { label: options.label });
  const trunk = { source, backlog, open: 0 };
  const matching = new Side(trunk, predicate, true);
  const rest = new Side(trunk, predicate, false);
  matching.other = rest;
  source.sink = rest.other = matching;
  return [oneShotOf(twin, matching), oneShotOf(twin, rest)];
}

/**
 * Splits a source into `[matching, rest]`, lazily and with one predicate call per item. Reading one side
 * buffers the other's items, so close a side that you do not read. A type guard narrows both.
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
export function partition<T>(source: Input<T>, predicate: Predicate<T>, options?: LimitOptions): object[] {
  return createPartition(SYNC, source, predicate, options);
}

/**
 * {@link partition} for async sources and streams. The predicate may return a promise.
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
): object[] {
  return createPartition(ASYNC, source, predicate, options);
}
