import { asyncCaller, syncCaller, type Caller } from "../errors/caller.js";
import { checkAsyncOptions, checkFunction } from "../errors/misuse.js";
import { NotReiterableError } from "../errors/not-reiterable-error.js";
import { classifyInput } from "../guards/classify.js";
import { hasMethod, isAsyncIterable, isIterable } from "../shapes.js";
import { isStream } from "../stream-shapes.js";
import type { AsyncInput, Input } from "../types/input.js";
import type { AsyncOptions, LabelOptions } from "../types/options.js";
import type { AsyncReiterable, Reiterable } from "../types/reiterable.js";
import { createAsyncReiterable, createReiterable } from "./reiterable.js";

/** An observer has a `next` method too, but it is written to. */
function isBareIterator(value: unknown): boolean {
  return (
    hasMethod(value, "next") && !["error", "complete", "subscribe"].some((name) => hasMethod(value, name))
  );
}

function refuseOneShot(argument: unknown, caller: Caller): void {
  const isAsync = isAsyncIterable(argument) || isStream(argument);
  if (!isAsync && !isIterable(argument) && !isBareIterator(argument)) return;
  const verdict = classifyInput(argument, isAsync);
  if (verdict === "one-shot" || verdict === "shared-cursor")
    throw new NotReiterableError(verdict, caller, isAsync);
}

/** `fn` with its name and length, returning whatever `toPasses` makes of a factory for one run. */
function restarting<This, Args extends unknown[], Run, Result>(
  fn: (this: This, ...args: Args) => Run,
  caller: Caller,
  toPasses: (factory: () => Run, caller: Caller) => Result,
): (this: This, ...args: Args) => Result {
  checkFunction(caller, "generatorFn", fn);
  const named = { ...caller, label: caller.label ?? (fn.name || undefined) };

  function restart(this: This, ...args: Args): Result {
    args.forEach((argument, index) => {
      const label = caller.label ?? `${named.label ?? "The function"} argument ${index + 1}`;
      refuseOneShot(argument, { ...caller, label });
    });
    return toPasses(() => fn.apply(this, args), named);
  }
  return Object.defineProperties(restart, { name: { value: fn.name }, length: { value: fn.length } });
}

/**
 * The same function, returning a re-iterable: each pass runs it again with the same arguments and `this`.
 * A one-shot argument would be empty on the second run, so it throws `NOT_REITERABLE`.
 *
 * @param generatorFn - A function that returns a new iterable or iterator each time.
 * @param options - `label`, which defaults to the function's name.
 * @throws `TypeError` if `generatorFn` is no function.
 *
 * @example
 * ```ts
 * import { restartable } from "reiterable";
 *
 * const countdown = restartable(function* (from: number) {
 *   while (from > 0) yield from--;
 * });
 * const steps = countdown(2);
 * console.log([...steps], [...steps]); // => [ 2, 1 ] [ 2, 1 ]
 * ```
 */
export function restartable<Args extends unknown[], T>(
  generatorFn: (this: unknown, ...args: Args) => Input<T>,
  options?: LabelOptions,
): (...args: Args) => Reiterable<T>;
/** The same function, returning a re-iterable. With only the item type written out, it can take no arguments. */
export function restartable<T>(
  generatorFn: (this: unknown) => Input<T>,
  options?: LabelOptions,
): () => Reiterable<T>;
/** The same method, returning a re-iterable: each pass runs it again with the same arguments and `this`. */
export function restartable<This, Args extends unknown[], T>(
  generatorFn: (this: This, ...args: Args) => Input<T>,
  options?: LabelOptions,
): (this: This, ...args: Args) => Reiterable<T>;
export function restartable<This, Args extends unknown[], T>(
  generatorFn: (this: This, ...args: Args) => Input<T>,
  options?: LabelOptions,
): (this: This, ...args: Args) => Reiterable<T> {
  return restarting(generatorFn, syncCaller("restartable", options), createReiterable<T>);
}

/**
 * {@link restartable} for async generator functions.
 *
 * @param generatorFn - A function that returns a new stream, iterable or iterator each time, or a promise of one.
 * @param options - `label`, `signal` and `closeTimeout`.
 * @throws `TypeError` if `generatorFn` is no function.
 *
 * @example
 * ```ts
 * import { restartableAsync } from "reiterable";
 *
 * const pages = restartableAsync(async function* (url: string) {
 *   yield `${url}?page=1`;
 * });
 * for await (const page of pages("/users")) console.log(page); // => /users?page=1
 * ```
 */
export function restartableAsync<Args extends unknown[], T>(
  generatorFn: (this: unknown, ...args: Args) => AsyncInput<T> | PromiseLike<AsyncInput<T>>,
  options?: AsyncOptions,
): (...args: Args) => AsyncReiterable<T>;
/** {@link restartable} for async sources. With only the item type written out, it can take no arguments. */
export function restartableAsync<T>(
  generatorFn: (this: unknown) => AsyncInput<T> | PromiseLike<AsyncInput<T>>,
  options?: AsyncOptions,
): () => AsyncReiterable<T>;
/** {@link restartable} for async generator methods. */
export function restartableAsync<This, Args extends unknown[], T>(
  generatorFn: (this: This, ...args: Args) => AsyncInput<T> | PromiseLike<AsyncInput<T>>,
  options?: AsyncOptions,
): (this: This, ...args: Args) => AsyncReiterable<T>;
export function restartableAsync<This, Args extends unknown[], T>(
  generatorFn: (this: This, ...args: Args) => AsyncInput<T> | PromiseLike<AsyncInput<T>>,
  options?: AsyncOptions,
): (this: This, ...args: Args) => AsyncReiterable<T> {
  const caller = asyncCaller("restartableAsync", options);
  checkAsyncOptions(caller, options);
  return restarting(generatorFn, caller, (factory, named) =>
    createAsyncReiterable<T>(factory, named, options),
  );
}
