import { isAsyncIterable, isIterable } from "../shapes.js";
import type { AsyncReiterable, Reiterable } from "../types/reiterable.js";
import type { Anything } from "../types/anything.js";
import { allowsPasses, classify, classifyAsync } from "./classify.js";
import type { Decided, Having } from "../types/decided.js";

// The first overloads do not narrow: the false branch of a value that already has the type would be `never`.

/**
 * Whether `value` can be iterated again. It never reads or closes anything, so it cannot see a collection
 * that drains as it is read: `stable` covers that.
 *
 * @param value - Anything.
 *
 * @example
 * ```ts
 * import { isReiterable } from "reiterable";
 *
 * console.log(isReiterable([1]), isReiterable([1].values())); // => true false
 * ```
 */
export function isReiterable<Known extends Reiterable<unknown>>(value: Known): boolean;
/** Splits a union of collections and iterators. It never reads or closes anything. */
export function isReiterable<Known extends Decided>(
  this: Having<Known, Reiterable<unknown>>,
  value: Known,
): value is Extract<Known, Reiterable<unknown>>;
/** Whether `value` can be iterated again. It never reads or closes anything. */
export function isReiterable<T = unknown>(value: Anything<Iterable<T>>): value is Reiterable<T>;
export function isReiterable(value: unknown): boolean {
  return isIterable(value) && allowsPasses(classify(value));
}

/**
 * Whether `value` is async iterable and branded `"many"`. An async value is never probed.
 *
 * @param value - Anything.
 *
 * @example
 * ```ts
 * import { isAsyncReiterable, replayAsync } from "reiterable";
 *
 * async function* rows() {}
 * console.log(isAsyncReiterable(rows()), isAsyncReiterable(replayAsync(rows()))); // => false true
 * ```
 */
export function isAsyncReiterable<Known extends AsyncReiterable<unknown>>(value: Known): boolean;
/** Whether `value` is async iterable and branded `"many"`. An async value is never probed. */
export function isAsyncReiterable<T = unknown>(
  value: Anything<AsyncIterable<T>>,
): value is AsyncReiterable<T>;
export function isAsyncReiterable(value: unknown): boolean {
  return isAsyncIterable(value) && classifyAsync(value) === "proven";
}
