import { ChunkedBuffer } from "../buffer/chunked-buffer.js";
import type { Guard } from "../contracts/guarded/guard.js";
import { ASYNC, SYNC, type Twin } from "../contracts/guarded/twins.js";
import type { AsyncGuarded, Guarded } from "../contracts/types/guarded.js";
import type { AsyncInput, Input } from "../protocol/open.js";
import { checkCount, type LimitOptions } from "../protocol/options.js";
import { BacklogLimit, type AsyncBranchOptions } from "./backlog-limit.js";
import { TeeReader, type TeeTrunk } from "./tee-reader.js";

/** One branch of a `tee`. */
export interface TeeBranch<T> extends Guarded<T> {
  /** Starts a new branch at this one's position. */
  fork(): TeeBranch<T>;
}

/** One branch of a `teeAsync`. */
export interface AsyncTeeBranch<T> extends AsyncGuarded<T> {
  /** Starts a new branch at this one's position: after the reads that have been answered. */
  fork(): AsyncTeeBranch<T>;
}

/** A tuple of `N` items for a literal `N` up to 32, else an array. */
export type Several<Item, N extends number, SoFar extends Item[] = []> = number extends N
  ? Item[]
  : N extends SoFar["length"]
    ? SoFar
    : SoFar["length"] extends 32
      ? Item[]
      : Several<Item, N, [...SoFar, Item]>;

export type Count<N> = N extends number ? N : 2;

function branchOf<T>(twin: Twin, guard: Guard<T>): object {
  const fork = (): object => {
    guard.refuseSpent();
    return branchOf(twin, new twin.Guard((guard.reader as TeeReader<T>).fork()));
  };
  return Object.assign(new twin.Iterator(guard as never), { fork });
}

function createTee<T>(twin: Twin, value: unknown, n = 2, options: AsyncBranchOptions = {}): object[] {
  // Unlike a limit, this count cannot be `Infinity`.
  checkCount("n", n === Infinity ? -1 : n);
  const backlog = new BacklogLimit(twin.async, options);
  const source = new twin.Source<T>(value, { label: options.label });
  const buffer = (source.sink = new ChunkedBuffer<T>());
  const trunk: TeeTrunk<T> = { source, backlog, open: 0, buffer, readers: [], slowest: 0 };
  return Array.from({ length: n }, () => branchOf(twin, new twin.Guard(new TeeReader(trunk, 0))));
}

/**
 * Splits a source into `n` guarded one-shots that each see every item. Memory follows the gap between the
 * fastest and the slowest open branch, so close a branch that you do not read. The last close closes the source.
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
export function tee<T, N extends number | undefined = undefined>(
  source: Input<T>,
  n?: N,
  options?: LimitOptions,
): Several<TeeBranch<T>, Count<NoInfer<N>>> {
  return createTee(SYNC, source, n, options) as never;
}

/**
 * {@link tee} for async sources and streams. Closing one branch never waits for another.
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
export function teeAsync<T, N extends number | undefined = undefined>(
  source: AsyncInput<T>,
  n?: N,
  options?: AsyncBranchOptions,
): Several<AsyncTeeBranch<T>, Count<NoInfer<N>>> {
  return createTee(ASYNC, source, n, options) as never;
}
