import type { LabelOptions } from "../protocol/options.js";
import { Relay } from "../protocol/relay.js";
import { ASYNC, oneShotOf, SYNC, type Twin } from "./guarded/twins.js";
import type { AsyncGuarded, Guarded } from "./types/guarded.js";

export interface OnceOptions extends LabelOptions {
  /** Also throw `CONSUMED` for a `next()` after `done`. Off by default, since zip-longest does that. */
  readonly strict?: boolean | undefined;
  /** Record where the first traversal began, as the error's `cause`. On by default; costs one stack capture. */
  readonly trace?: boolean | undefined;
}

function guard(twin: Twin, source: unknown, { label, strict, trace = true }: OnceOptions = {}): object {
  const relay = new Relay(new twin.Source(source, { label, trace, forwards: true }));
  return oneShotOf(twin, relay, { strict });
}

/**
 * Guards a source, so that a second traversal throws `CONSUMED` instead of finding nothing.
 * It forwards `next(value)`, `throw()` and the return value.
 *
 * @example
 * ```ts
 * import { isIterationError, once } from "reiterable";
 *
 * const ids = once(new Set([1, 2]).values(), { label: "ids" });
 * console.log([...ids]); // => [ 1, 2 ]
 * try {
 *   console.log([...ids]);
 * } catch (error) {
 *   console.log(isIterationError(error, "CONSUMED")); // => true
 * }
 * ```
 */
export function once<T, Return = undefined, Next = unknown>(
  source: Iterable<T, Return, Next> | Iterator<T, Return, Next>,
  options?: OnceOptions,
): Guarded<T, Return, Next> {
  return guard(SYNC, source, options) as Guarded<T, Return, Next>;
}

/**
 * {@link once} for async sources and streams. It takes sync sources too.
 *
 * @example
 * ```ts
 * import { onceAsync } from "reiterable";
 *
 * const body = onceAsync(new Blob(["abc"]).stream(), { label: "body" });
 * for await (const chunk of body) console.log(chunk.length); // => 3
 * ```
 */
export function onceAsync<T, Return = undefined, Next = unknown>(
  source:
    | AsyncIterable<T, Return, Next>
    | AsyncIterator<T, Return, Next>
    | Iterable<T | PromiseLike<T>, Return, Next>
    | Iterator<T | PromiseLike<T>, Return, Next>,
  options?: OnceOptions,
): AsyncGuarded<T, Return, Next> {
  return guard(ASYNC, source, options) as AsyncGuarded<T, Return, Next>;
}
