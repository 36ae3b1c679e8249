import { syncCaller } from "../errors/caller.js";
import { checkFunction, collectionError } from "../errors/misuse.js";
import { isReiterable } from "../guards/is-reiterable.js";
import { PlainIterator } from "../iteration/sync-one-shot.js";
import { SyncSource } from "../sources/sync-source.js";
import type { Consumed } from "../types/consumed.js";
import type { LabelOptions } from "../types/options.js";

/**
 * Runs `fn` on each item, and tells the compiler that the iterator is used up: a later loop or spread over
 * the same variable does not compile. A collection is refused, since reading does not use it up.
 *
 * @param iterator - The variable that holds the iterator.
 * @param fn - Called with each item and its index. If it throws, the iterator is closed.
 * @param options - `label`.
 * @throws `TypeError` for a collection, and `CONSUMED` if the iterator is known to be spent.
 *
 * @example
 * ```ts
 * import { consume } from "reiterable";
 *
 * const names = new Set(["ada"]).values();
 * consume(names, (name) => console.log(name)); // => ada
 * // @ts-expect-error: names is Consumed
 * const again = [...names];
 * ```
 */
export function consume<I extends Iterator<unknown> & { readonly "~passes"?: "one" }>(
  iterator: I,
  fn: (item: I extends Iterator<infer T> ? T : never, index: number) => void,
  options?: LabelOptions,
): asserts iterator is I & Consumed;
/** Runs `fn` on each item, and tells the compiler that the iterator is used up. It takes the item type. */
export function consume<T>(
  iterator: Iterator<T> & { readonly "~passes"?: "one" },
  fn: (item: T, index: number) => void,
  options?: LabelOptions,
): asserts iterator is Iterator<T> & Consumed;
/** The first signature again, because `Parameters` sees only the last one. */
export function consume<I extends Iterator<unknown> & { readonly "~passes"?: "one" }>(
  iterator: I,
  fn: (item: I extends Iterator<infer T> ? T : never, index: number) => void,
  options?: LabelOptions,
): asserts iterator is I & Consumed;
export function consume<T>(
  iterator: Iterator<T>,
  fn: (item: T, index: number) => void,
  options?: LabelOptions,
): void {
  const caller = { ...syncCaller("consume", options), asyncName: "onceAsync" };
  checkFunction(caller, "fn", fn);
  if (isReiterable(iterator)) throw collectionError(caller);
  let index = 0;
  for (const item of new PlainIterator(SyncSource.of(iterator, caller))) fn(item, index++);
}
