import { asyncCaller, syncCaller, type Caller } from "../errors/caller.js";
import { checkAsyncOptions, checkFunction } from "../errors/misuse.js";
import { AsyncPlainIterator } from "../iteration/async-one-shot.js";
import { AsyncPasses, Passes } from "../iteration/passes.js";
import { PlainIterator } from "../iteration/sync-one-shot.js";
import { AsyncSource, type AsyncFactory } from "../sources/async-source.js";
import { SyncSource } from "../sources/sync-source.js";
import type { AsyncInput, Input } from "../types/input.js";
import type { AsyncOptions, LabelOptions } from "../types/options.js";
import type { AsyncReiterable, Reiterable } from "../types/reiterable.js";

export function createReiterable<T>(factory: () => Input<T>, caller: Caller): Passes<T> {
  checkFunction(caller, "factory", factory);
  return new Passes({ caller }, () => new PlainIterator(new SyncSource(factory, caller)));
}

export function createAsyncReiterable<T>(
  factory: AsyncFactory<T>,
  caller: Caller,
  options?: AsyncOptions,
): AsyncPasses<T> {
  checkFunction(caller, "factory", factory);
  checkAsyncOptions(caller, options);
  return new AsyncPasses(
    { caller },
    () => new AsyncPlainIterator(AsyncSource.from(factory, caller, options)),
  );
}

/**
 * A re-iterable that calls `factory` at the first read of each pass, and buffers nothing.
 * A factory that hands back an iterator that was read before throws `CONSUMED`.
 *
 * @param factory - Makes a new iterable or iterator each time.
 * @param options - `label`.
 * @throws `TypeError` if `factory` is no function.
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
  return createReiterable(factory, syncCaller("reiterable", options));
}

/**
 * {@link reiterable} for async sources and streams. The factory may return a promise.
 *
 * @param factory - Makes a new stream, iterable or iterator each time.
 * @param options - `label`, `signal` and `closeTimeout`.
 * @throws `TypeError` if `factory` is no function.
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
  options?: AsyncOptions,
): AsyncReiterable<T> {
  return createAsyncReiterable<T>(factory, asyncCaller("reiterableAsync", options), options);
}
