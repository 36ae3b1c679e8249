import { ASYNC, reiterableOf, SYNC, type Twin } from "../contracts/guarded/twins.js";
import type { AsyncReiterable, Reiterable } from "../contracts/types/reiterable.js";
import type { AsyncInput, Input } from "../protocol/open.js";
import { checkFunction, type LabelOptions } from "../protocol/options.js";
import { Relay } from "../protocol/relay.js";

export function createReiterable(twin: Twin, factory: () => unknown, { label }: LabelOptions = {}): object {
  checkFunction("factory", factory);
  return reiterableOf(twin, () => new Relay(new twin.Source(factory, { label, factory: true })));
}

/**
 * A re-iterable that calls `factory` at the first read of each pass, and buffers nothing.
 * A factory that hands back an iterator that was read before throws `CONSUMED`.
 *
 * @example
 * ```ts
 * import { reiterable } from "reiterable";
 *
 * const stock = new Map([["bolt", 4]]);
 * const names = reiterable(() => stock.keys());
 * console.log([...names], [...names]); // => [ 'bolt' ] [ 'bolt' ]
 * ```
 */
export function reiterable<T>(factory: () => Input<T>, options?: LabelOptions): Reiterable<T> {
  return createReiterable(SYNC, factory, options) as Reiterable<T>;
}

/**
 * {@link reiterable} for async sources and streams. The factory may return a promise.
 *
 * @example
 * ```ts
 * import { createReadStream } from "node:fs";
 * import { reiterableAsync } from "reiterable";
 *
 * const body = reiterableAsync<Uint8Array>(() => createReadStream("backup.tar"));
 * ```
 */
export function reiterableAsync<T>(
  factory: () => AsyncInput<T> | PromiseLike<AsyncInput<T>>,
  options?: LabelOptions,
): AsyncReiterable<T> {
  return createReiterable(ASYNC, factory, options) as AsyncReiterable<T>;
}
