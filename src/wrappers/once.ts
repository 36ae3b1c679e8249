import { asyncCaller, syncCaller } from "../errors/caller.js";
import { AsyncOneShot } from "../iteration/async-one-shot.js";
import { ReuseTracker, type TrackerOptions } from "../iteration/reuse-tracker.js";
import { closeResult, SyncOneShot } from "../iteration/sync-one-shot.js";
import type { Method } from "../sources/adapter.js";
import { AsyncSource } from "../sources/async-source.js";
import { Closing } from "../sources/closing/closing.js";
import type { CloseResult } from "../sources/closing/lifecycle.js";
import { END, type End, type Pending } from "../sources/markers.js";
import { SyncSource } from "../sources/sync-source.js";
import type { AsyncGuarded, Guarded } from "../types/guarded.js";
import type { AsyncInput, Input } from "../types/input.js";
import type { AsyncOptions, LabelOptions } from "../types/options.js";

export interface OnceOptions extends LabelOptions {
  /** Also throw `CONSUMED` for a `next()` after `done`. Off by default, since zip-longest does that. */
  readonly strict?: boolean | undefined;
  /** Record where the first traversal began, as the error's `cause`. On by default; costs one stack capture. */
  readonly trace?: boolean | undefined;
}

export interface AsyncOnceOptions extends OnceOptions, AsyncOptions {}

/**
 * With only the item type written out, the compiler does not infer `Return`, so a source may return anything. A second
 * signature would do that too, but would stop the item type from being inferred in `promise.then(once)`.
 */
export type UnlessStated<Return, AnySource> = [Return] extends [undefined] ? NoInfer<AnySource> : never;

function trackerOptions({ strict, trace = true }: OnceOptions = {}): TrackerOptions {
  return { strict, trace, forwardsReturnValue: true };
}

/** A generator that yields in a `finally` block answers `return()` with an item, and is not finished yet. */
function isUnfinished<T>(answer: IteratorResult<T, unknown> | undefined): answer is IteratorYieldResult<T> {
  return answer?.done === false;
}

class OnceIterator<T, Return, Next> extends SyncOneShot<T, Return, Next> {
  readonly #tracker: ReuseTracker;
  readonly #source: SyncSource<T>;
  /** The source's answer to `return()`, while it is in a `finally` block. It can be stepped, but not looped over. */
  #cleanup: IteratorYieldResult<T> | undefined;

  constructor(source: SyncSource<T>, options: OnceOptions | undefined) {
    const tracker = new ReuseTracker(source, trackerOptions(options));
    super(tracker);
    this.#tracker = tracker;
    this.#source = source;
  }

  next(argument?: Next): IteratorResult<T, Return> {
    const tracker = this.#tracker;
    if (tracker.needsTrace) tracker.recordTrace(this.next);
    if (!tracker.isOver) return tracker.toResult(this.#source.read(argument));
    return this.#cleanup ? this.#stepCleanup("next", argument) : tracker.toResult<T, Return>(END);
  }

  override return(value?: Return): IteratorResult<T, Return> {
    if (this.#cleanup) return this.#stepCleanup("return", value);
    const result = super.return(value);
    return this.#cleanup ?? result;
  }

  override throw(error?: unknown): IteratorResult<T, Return> {
    if (this.#cleanup) return this.#stepCleanup("throw", error);
    if (this.#tracker.isOver || !this.#source.takesThrow) return super.throw(error);
    return this.#tracker.toResult(this.#source.throwInto(error));
  }

  protected release(value: unknown): IteratorResult<T, unknown> | undefined {
    const answer = this.#source.close(value);
    if (isUnfinished(answer)) this.#cleanup = answer;
    return answer;
  }

  #stepCleanup(method: Method, argument: unknown): IteratorResult<T, Return> {
    this.#cleanup = undefined;
    const answer = this.#source.iterator?.[method]?.(argument);
    return isUnfinished(answer) ? (this.#cleanup = answer) : closeResult<Return>(answer, undefined);
  }
}

class AsyncOnceIterator<T, Return, Next> extends AsyncOneShot<T, Return, Next> {
  readonly #tracker: ReuseTracker;
  readonly #source: AsyncSource<T>;
  /** As in `OnceIterator`. */
  #cleanup: IteratorYieldResult<T> | undefined;
  /** How many of the pending calls are a `throw()` that has not had its turn. */
  #waitingThrows = 0;

  constructor(source: AsyncSource<T>, options: OnceOptions | undefined) {
    const tracker = new ReuseTracker(source, trackerOptions(options));
    super(source, tracker);
    this.#tracker = tracker;
    this.#source = source;
  }

  override next(argument?: Next): Promise<IteratorResult<T, Return>> {
    return this.#cleanup ? this.#stepCleanup("next", argument) : super.next(argument);
  }

  override async return(value?: Return | PromiseLike<Return>): Promise<IteratorResult<T, Return>> {
    if (this.#cleanup) return this.#stepCleanup("return", value);
    const answer = await this.closeAndWait(value, value);
    return this.#cleanup && answer === this.#cleanup ? this.#cleanup : closeResult(answer, await value);
  }

  override throw(error?: unknown): Promise<IteratorResult<T, Return>> {
    if (this.#cleanup) return this.#stepCleanup("throw", error);
    const source = this.#source;
    const hasReadToEnd = this.pendingCalls > 0 && source.closeTime === "at-once";
    return this.#tracker.isOver || !source.takesThrow || hasReadToEnd
      ? super.throw(error)
      : this.#forward(error);
  }

  protected nextItem(argument: unknown): T | End | Pending {
    return this.#source.read(argument);
  }

  protected override async release(value: unknown, reason: unknown): Promise<CloseResult> {
    const answer = await this.#source.lifecycle.close(value, reason, this.pendingCalls - this.#waitingThrows);
    if (isUnfinished(answer)) this.#cleanup = answer;
    return answer;
  }

  /**
   * Sends `error` into the source in its turn, where a generator may catch it and go on. If an earlier read is
   * stuck, the caller stops waiting as any closer does. It then sees the error, so this iterator is closed too.
   */
  async #forward(error: unknown): Promise<IteratorResult<T, Return>> {
    const source = this.#source;
    let isSent = false;
    this.#waitingThrows++;
    const answer = this.enqueue(() => {
      source.throwIfAborted();
      if (!isSent) {
        isSent = true;
        this.#waitingThrows--;
        // An earlier call may have reached the end since.
        if (!source.takesThrow) throw error;
        source.throwInto(error);
      }
      return this.readResult(undefined);
    });
    if (isSent) return answer;
    const result = await new Closing(source.lifecycle, answer).wait(() => this.close(undefined, error));
    if (!result) throw error;
    return result;
  }

  async #stepCleanup(method: Method, argument: unknown): Promise<IteratorResult<T, Return>> {
    const answer = await this.#source.stepAfterClose(method, argument);
    this.#cleanup = isUnfinished(answer) ? answer : undefined;
    return this.#cleanup ?? closeResult<Return>(answer, undefined);
  }
}

/**
 * Guards a source, so that a second traversal throws `CONSUMED` instead of finding nothing.
 * It forwards `next(value)`, `throw()` and the return value.
 *
 * @param source - An iterable or an iterator.
 * @param options - `label`, `strict` and `trace`.
 * @throws `NOT_ITERABLE` if `source` cannot be read, and `CONSUMED` if it is known to be spent.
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
  source: Iterable<T, Return, Next> | Iterator<T, Return, Next> | UnlessStated<Return, Input<T>>,
  options?: OnceOptions,
): Guarded<T, Return, Next> {
  return new OnceIterator(SyncSource.of<T>(source, syncCaller("once", options)), options);
}

/**
 * {@link once} for async sources and streams. It takes sync sources too.
 *
 * @param source - A stream, or a sync or async iterable or iterator.
 * @param options - `label`, `strict`, `trace`, `signal` and `closeTimeout`.
 * @throws `NOT_ITERABLE` if `source` cannot be read, and `CONSUMED` if it is known to be spent.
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
    | Iterator<T | PromiseLike<T>, Return, Next>
    | UnlessStated<Return, AsyncInput<T>>,
  options?: AsyncOnceOptions,
): AsyncGuarded<T, Return, Next> {
  return new AsyncOnceIterator(
    AsyncSource.of<T>(source, asyncCaller("onceAsync", options), options),
    options,
  );
}
