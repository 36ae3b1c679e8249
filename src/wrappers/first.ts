import { asyncCaller, syncCaller } from "../errors/caller.js";
import { EmptyError } from "../errors/empty-error.js";
import { AsyncPlainIterator } from "../iteration/async-one-shot.js";
import { PlainIterator } from "../iteration/sync-one-shot.js";
import { AsyncSource } from "../sources/async-source.js";
import { SyncSource } from "../sources/sync-source.js";
import type { AsyncInput, Input } from "../types/input.js";
import type { AsyncOptions, LabelOptions } from "../types/options.js";

/**
 * The first item. It then closes the source, and throws `EMPTY` if there is none.
 * To look at the first item and keep it, use `peekable`.
 *
 * @param source - An iterable or an iterator.
 * @param options - `label`.
 * @throws `EMPTY` if there is no item.
 * @throws `NOT_ITERABLE` if `source` cannot be read, and `CONSUMED` if it is known to be spent.
 *
 * @example
 * ```ts
 * import { first } from "reiterable";
 *
 * console.log(first(new Set(["a", "b"]))); // => a
 * ```
 */
export function first<T>(source: Input<T>, options?: LabelOptions): T {
  const caller = syncCaller("first", options);
  for (const item of new PlainIterator(SyncSource.of(source, caller))) return item;
  throw new EmptyError(caller);
}

/**
 * {@link first} for async sources and streams.
 *
 * @param source - A stream, or a sync or async iterable or iterator.
 * @param options - `label`, `signal` and `closeTimeout`.
 * @throws As `first` does, by rejecting.
 *
 * @example
 * ```ts
 * import { firstAsync } from "reiterable";
 *
 * console.log(await firstAsync([Promise.resolve("a")])); // => a
 * ```
 */
export async function firstAsync<T>(source: AsyncInput<T>, options?: AsyncOptions): Promise<T> {
  const caller = asyncCaller("firstAsync", options);
  for await (const item of new AsyncPlainIterator(AsyncSource.of<T>(source, caller, options))) return item;
  throw new EmptyError(caller);
}
