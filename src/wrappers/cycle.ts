import { asyncCaller, syncCaller } from "../errors/caller.js";
import { allowsPasses, classifyInput } from "../guards/classify.js";
import { AsyncOneShot, AsyncPlainIterator } from "../iteration/async-one-shot.js";
import { PlainIterator } from "../iteration/sync-one-shot.js";
import { AsyncSource } from "../sources/async-source.js";
import { CLOSE_TIME, closeTimeOf } from "../sources/closing/close-time.js";
import { isEnd, isPending, type End, type Pending } from "../sources/markers.js";
import { canGoOnAfterLimit } from "../sources/spent.js";
import { SyncSource } from "../sources/sync-source.js";
import type { AsyncGuarded, Guarded } from "../types/guarded.js";
import type { AsyncInput, Input } from "../types/input.js";
import type { AsyncLimitOptions, LimitOptions } from "../types/options.js";
import { Cache, ReplayCache } from "./replay.js";
import { cheapestAsyncReiterable, cheapestReiterable } from "./to-reiterable.js";

/** Closing the laps also closes the cache that was made for a one-shot, but not one that the caller passed in. */
function lapsOver<T>(passes: Iterable<T>, cache: ReplayCache<unknown> | undefined): Iterator<T, unknown> {
  let lap: Iterator<T, unknown> | undefined;
  return canGoOnAfterLimit({
    next(argument: unknown) {
      const result = lap?.next(argument);
      // If a new lap ends at once, so do the laps.
      return result && !result.done ? result : (lap = passes[Symbol.iterator]()).next(argument);
    },
    return(value: unknown) {
      lap?.return?.();
      cache?.close();
      return { value, done: true };
    },
  });
}

function asyncLapsOver<T>(passes: AsyncIterable<T>): AsyncIterator<T, unknown> {
  let lap: AsyncIterator<T, unknown> | undefined;
  let isClosed = false;
  return canGoOnAfterLimit({
    async next(argument: unknown) {
      const result = lap && (await lap.next(argument));
      return result && (!result.done || isClosed)
        ? result
        : (lap = passes[Symbol.asyncIterator]()).next(argument);
    },
    async return(value: unknown) {
      isClosed = true;
      await lap?.return?.();
      return { value, done: true };
    },
    [CLOSE_TIME]: () => closeTimeOf(lap),
  });
}

/** Laps over a one-shot. It is the only reader of its cache, so it closes as a one-shot does and not as a pass. */
class AsyncCachedLaps<T> extends AsyncOneShot<T> {
  readonly #source: AsyncSource<T>;
  readonly #cache: Cache<T>;
  #position = 0;

  constructor(cache: Cache<T>, source: AsyncSource<T>) {
    super(source);
    this.#source = source;
    this.#cache = cache;
  }

  protected nextItem(): T | End | Pending {
    const item = this.#cache.readAsync(this.#position, this.#source);
    if (isEnd(item) && this.#position > 0 && this.#source.usage.state === "exhausted") {
      this.#position = 0;
      return this.nextItem();
    }
    if (!isEnd(item) && !isPending(item)) this.#position++;
    return item;
  }
}

/**
 * Endless laps over a source, as a guarded one-shot. Only a one-shot source is buffered. If the source is
 * empty, it ends at once.
 *
 * @param source - An iterable or an iterator.
 * @param options - `label`, and `limit` and `maxBytes` for a source that has to be cached.
 * @throws `NOT_ITERABLE` if `source` cannot be read, and `CONSUMED` if it is known to be spent.
 * @throws `RangeError` if an option is out of range.
 *
 * @example
 * ```ts
 * import { cycle } from "reiterable";
 *
 * const [a, b, c] = cycle(["odd", "even"]);
 * console.log(a, b, c); // => odd even odd
 * ```
 */
export function cycle<T>(source: Input<T>, options?: LimitOptions): Guarded<T> {
  const caller = syncCaller("cycle", options);
  const passes = cheapestReiterable(source, caller, options);
  const cache = passes !== source && passes instanceof ReplayCache ? passes : undefined;
  return new PlainIterator(SyncSource.of(lapsOver(passes, cache), caller));
}

/**
 * {@link cycle} for async sources and streams. One that is not branded `"many"` is buffered.
 *
 * @param source - A stream, or a sync or async iterable or iterator.
 * @param options - `label`, `signal` and `closeTimeout`, and `limit` and `maxBytes` for a source that has to be cached.
 * @throws `NOT_ITERABLE` if `source` cannot be read, and `CONSUMED` if it is known to be spent.
 * @throws `RangeError` if an option is out of range.
 *
 * @example
 * ```ts
 * import { cycleAsync } from "reiterable";
 *
 * const hosts = cycleAsync(["primary"]);
 * console.log((await hosts.next()).value, (await hosts.next()).value); // => primary primary
 * ```
 */
export function cycleAsync<T>(source: AsyncInput<T>, options?: AsyncLimitOptions): AsyncGuarded<T> {
  const caller = asyncCaller("cycleAsync", options);
  const verdict = classifyInput(source, true);
  if (!allowsPasses(verdict))
    return new AsyncCachedLaps(new Cache<T>(caller, options), AsyncSource.of<T>(source, caller, options));
  // The signal and the timeout apply to the laps, which close the pass that they are on.
  const limits = { limit: options?.limit, maxBytes: options?.maxBytes };
  const laps = asyncLapsOver(cheapestAsyncReiterable<T>(source, caller, limits, verdict));
  return new AsyncPlainIterator(AsyncSource.of<T>(laps, caller, options));
}
