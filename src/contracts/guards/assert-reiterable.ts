import { NotIterableError } from "../../protocol/errors/not-iterable-error.js";
import { NotReiterableError } from "../../protocol/errors/not-reiterable-error.js";
import { isAsyncIterable, isIterable } from "../../protocol/shapes.js";
import type { AsyncReiterable, Reiterable } from "../types/reiterable.js";
import type { Anything } from "./anything.js";
import { allowsPasses, classify, classifyAsync } from "./classify.js";
import type { Decided, Having } from "./decided.js";

/**
 * Throws `NOT_ITERABLE` or `NOT_REITERABLE` unless `value` can be iterated again. It never reads or closes
 * anything, so the caller still has every item.
 *
 * @example
 * ```ts
 * import { assertReiterable } from "reiterable";
 *
 * function range(xs: Iterable<number>) {
 *   assertReiterable(xs, "xs");
 *   return Math.max(...xs) - Math.min(...xs);
 * }
 * console.log(range([1, 5])); // => 4
 * ```
 */
export function assertReiterable<Known extends Decided>(
  this: Having<Known, Reiterable<unknown>>,
  value: Known,
  label?: string,
): asserts value is Extract<Known, Reiterable<unknown>>;
/** Throws `NOT_REITERABLE` or `NOT_ITERABLE` unless `value` can be iterated again. It never reads or closes anything. */
export function assertReiterable<T = unknown>(
  value: Anything<Iterable<T>>,
  label?: string,
): asserts value is Reiterable<T>;
export function assertReiterable(value: unknown, label?: string): void {
  if (!isIterable(value)) throw new NotIterableError(value, label);
  const verdict = classify(value);
  if (!allowsPasses(verdict)) throw new NotReiterableError(verdict, label);
}

/**
 * Throws `NOT_ITERABLE` or `NOT_REITERABLE` unless `value` is async iterable and branded `"many"`.
 *
 * @example
 * ```ts
 * import { assertAsyncReiterable } from "reiterable";
 *
 * export function sendWithRetry(body: AsyncIterable<Uint8Array>) {
 *   assertAsyncReiterable(body, "body");
 * }
 * ```
 */
export function assertAsyncReiterable<T = unknown>(
  value: Anything<AsyncIterable<T>>,
  label?: string,
): asserts value is AsyncReiterable<T> {
  if (!isAsyncIterable(value)) throw new NotIterableError(value, label);
  const verdict = classifyAsync(value);
  if (verdict !== "proven") throw new NotReiterableError(verdict, label, true);
}
