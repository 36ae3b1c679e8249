import { asyncCaller, syncCaller } from "../../errors/caller.js";
import { checkFiniteCount } from "../../errors/misuse.js";
import { Limits, waitsWhenFull } from "../../iteration/limits.js";
import { AsyncSource } from "../../sources/async-source.js";
import { SyncSource } from "../../sources/sync-source.js";
import type { AsyncInput, Input } from "../../types/input.js";
import type { AsyncBranchOptions, LimitOptions } from "../../types/options.js";
import { Backlog } from "./backlog.js";
import { AsyncBranch, Branch, type AsyncTeeBranch, type TeeBranch } from "./branch.js";

/** A tuple of `N` items for a literal `N` up to 32, else an array. */
export type Several<Item, N extends number, SoFar extends Item[] = []> = number extends N
  ? Item[]
  : N extends SoFar["length"]
    ? SoFar
    : SoFar["length"] extends 32
      ? Item[]
      : Several<Item, N, [...SoFar, Item]>;

export type Count<N> = N extends number ? N : 2;

/**
 * Splits a source into `n` guarded one-shots that each see every item. Memory follows the gap between the
 * fastest and the slowest open branch, so close a branch that you do not read. The last close closes the source.
 *
 * @param source - An iterable or an iterator.
 * @param n - How many branches. Defaults to 2.
 * @param options - `label`, and `limit` and `maxBytes` for the gap. A branch that would widen it throws `BUFFER_LIMIT`.
 * @throws `NOT_ITERABLE` if `source` cannot be read, and `CONSUMED` if it is known to be spent.
 * @throws `RangeError` if `n` or an option is out of range.
 *
 * @example
 * ```ts
 * import { tee } from "reiterable";
 *
 * const [current, ahead] = tee([1, 4, 9].values());
 * ahead.next();
 * console.log(Array.from(ahead, (n) => n - current.next().value!)); // => [ 3, 5 ]
 * ```
 */
export function tee<T>(source: Input<T>, n?: 2, options?: LimitOptions): [TeeBranch<T>, TeeBranch<T>];
/** Splits a source into `n` guarded one-shots. They come as a tuple where the compiler can infer `n`. */
export function tee<T, N extends number | undefined = number | undefined>(
  source: Input<T>,
  n?: N,
  options?: LimitOptions,
): Several<TeeBranch<T>, Count<NoInfer<N>>>;
/** This signature is last, because `Parameters` and `ReturnType` see only the last one. */
export function tee<T, N extends number | undefined = undefined>(
  source: Input<T>,
  n?: N,
  options?: LimitOptions,
): Several<TeeBranch<T>, Count<NoInfer<N>>>;
export function tee<T>(source: Input<T>, n = 2, options?: LimitOptions): TeeBranch<T>[] {
  const caller = syncCaller("tee", options);
  const length = checkFiniteCount(caller, "n", n);
  const backlog = new Backlog<T>(new Limits(caller, options), waitsWhenFull(caller, options));
  const shared = SyncSource.of(source, caller);
  return Array.from({ length }, () => new Branch(shared, backlog, 0));
}

/**
 * {@link tee} for async sources and streams. Closing one branch never waits for another.
 *
 * @param source - A stream, or a sync or async iterable or iterator.
 * @param n - How many branches. Defaults to 2.
 * @param options - `label`, `limit`, `maxBytes`, `whenFull`, `signal` and `closeTimeout`.
 * @throws `NOT_ITERABLE` if `source` cannot be read, and `CONSUMED` if it is known to be spent.
 * @throws `RangeError` if `n` or an option is out of range.
 *
 * @example
 * ```ts
 * import { text } from "node:stream/consumers";
 * import { teeAsync } from "reiterable";
 *
 * const [upload, log] = teeAsync(new Blob(["abc"]).stream(), 2, { limit: 16, whenFull: "wait" });
 * console.log(await Promise.all([text(upload), text(log)])); // => [ 'abc', 'abc' ]
 * ```
 */
export function teeAsync<T>(
  source: AsyncInput<T>,
  n?: 2,
  options?: AsyncBranchOptions,
): [AsyncTeeBranch<T>, AsyncTeeBranch<T>];
/** Splits a source into `n` guarded async one-shots. They come as a tuple where the compiler can infer `n`. */
export function teeAsync<T, N extends number | undefined = number | undefined>(
  source: AsyncInput<T>,
  n?: N,
  options?: AsyncBranchOptions,
): Several<AsyncTeeBranch<T>, Count<NoInfer<N>>>;
/** This signature is last, because `Parameters` and `ReturnType` see only the last one. */
export function teeAsync<T, N extends number | undefined = undefined>(
  source: AsyncInput<T>,
  n?: N,
  options?: AsyncBranchOptions,
): Several<AsyncTeeBranch<T>, Count<NoInfer<N>>>;
export function teeAsync<T>(source: AsyncInput<T>, n = 2, options?: AsyncBranchOptions): AsyncTeeBranch<T>[] {
  const caller = asyncCaller("teeAsync", options);
  const length = checkFiniteCount(caller, "n", n);
  const backlog = new Backlog<T>(new Limits(caller, options), waitsWhenFull(caller, options));
  const shared = AsyncSource.of<T>(source, caller, options);
  return Array.from({ length }, () => new AsyncBranch(shared, backlog, 0));
}
