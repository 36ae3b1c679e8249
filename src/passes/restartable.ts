import { ASYNC, SYNC, type Twin } from "../contracts/guarded/twins.js";
import { classify, classifyAsync } from "../contracts/guards/classify.js";
import type { AsyncReiterable, Reiterable } from "../contracts/types/reiterable.js";
import { NotReiterableError } from "../protocol/errors/not-reiterable-error.js";
import type { AsyncInput, Input } from "../protocol/open.js";
import { checkFunction, type LabelOptions } from "../protocol/options.js";
import { isAsyncIterable, isIterable } from "../protocol/shapes.js";
import { createReiterable } from "./reiterable.js";

function createRestartable<This, Args extends unknown[], Result>(
  twin: Twin,
  fn: (this: This, ...args: Args) => unknown,
  options: LabelOptions = {},
): (this: This, ...args: Args) => Result {
  checkFunction("generatorFn", fn);
  const label = options.label ?? (fn.name || undefined);

  function restart(this: This, ...args: Args): Result {
    args.forEach((argument, index) => {
      const async = isAsyncIterable(argument);
      const verdict = async ? classifyAsync(argument) : isIterable(argument) && classify(argument);
      if (verdict === "one-shot" || verdict === "shared-cursor") {
        throw new NotReiterableError(
          verdict,
          options.label ?? `${label ?? "The function"} argument ${index + 1}`,
          async,
        );
      }
    });
    return createReiterable(twin, () => fn.apply(this, args), { label }) as Result;
  }
  return Object.defineProperties(restart, { name: { value: fn.name }, length: { value: fn.length } });
}

/**
 * The same function, returning a re-iterable: each pass runs it again with the same arguments and `this`.
 * A one-shot argument would be empty on the second run, so it throws `NOT_REITERABLE`.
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
/** The same method, returning a re-iterable: each pass runs it again with the same arguments and `this`. */
export function restartable<This, Args extends unknown[], T>(
  generatorFn: (this: This, ...args: Args) => Input<T>,
  options?: LabelOptions,
): (this: This, ...args: Args) => Reiterable<T>;
export function restartable(generatorFn: () => unknown, options?: LabelOptions): () => unknown {
  return createRestartable(SYNC, generatorFn, options);
}

/**
 * {@link restartable} for async generator functions.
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
  options?: LabelOptions,
): (...args: Args) => AsyncReiterable<T>;
/** {@link restartable} for async generator methods. */
export function restartableAsync<This, Args extends unknown[], T>(
  generatorFn: (this: This, ...args: Args) => AsyncInput<T> | PromiseLike<AsyncInput<T>>,
  options?: LabelOptions,
): (this: This, ...args: Args) => AsyncReiterable<T>;
export function restartableAsync(generatorFn: () => unknown, options?: LabelOptions): () => unknown {
  return createRestartable(ASYNC, generatorFn, options);
}
