import { asyncCaller, syncCaller, type Caller } from "../errors/caller.js";
import { AsyncCachePass } from "../iteration/async-one-shot.js";
import type { ChunkedBuffer } from "../iteration/chunked-buffer.js";
import { Limits } from "../iteration/limits.js";
import { AsyncPasses, Passes } from "../iteration/passes.js";
import { ReuseTracker } from "../iteration/reuse-tracker.js";
import { SyncOneShot } from "../iteration/sync-one-shot.js";
import { defineHidden, disposeKey } from "../iteration/wrapper-base.js";
import { AsyncSource } from "../sources/async-source.js";
import { Closing } from "../sources/closing/closing.js";
import { END, isEnd, isPending, type End, type Pending } from "../sources/markers.js";
import { SyncSource } from "../sources/sync-source.js";
import type { Disposes } from "../types/disposes.js";
import type { AsyncGuarded, Guarded } from "../types/guarded.js";
import type { AsyncInput, Input } from "../types/input.js";
import type { AsyncLimitOptions, LimitOptions } from "../types/options.js";

/** A `Reiterable` that caches a source, and holds it open until it ends or is closed. */
export interface Replay<T> extends Disposes<"dispose", void> {
  readonly "~passes": "many";
  [Symbol.iterator](): Guarded<T>;
  /** Closes the source. Cached items stay readable; a pass that needs another throws `CONSUMED`. */
  close(): void;
}

/** An `AsyncReiterable` that caches a source, and holds it open until it ends or is closed. */
export interface AsyncReplay<T> extends Disposes<"asyncDispose", Promise<void>> {
  readonly "~passes": "many";
  [Symbol.asyncIterator](): AsyncGuarded<T>;
  /** Closes the source. A pass that then needs an item that is not cached throws `CONSUMED`. */
  close(): Promise<void>;
}

/** The items that the source has given so far. */
export class Cache<T> {
  readonly items: ChunkedBuffer<T>;
  readonly #limits: Limits;
  readonly #purpose: "cache" | "asyncCache";
  /** An item did not fit. A cache never shrinks, so the source is read no further. */
  isFull = false;

  constructor(caller: Caller, options: LimitOptions | undefined) {
    this.#limits = new Limits(caller, options);
    this.#purpose = caller.isAsync ? "asyncCache" : "cache";
    this.items = this.#limits.createBuffer();
  }

  add(item: T): void {
    const { items } = this;
    if (this.#limits.allows(items.end + 1, items.bytes + this.#limits.sizeOf(item))) return items.push(item);
    this.isFull = true;
    this.refuseIfFull();
  }

  /** The item at `position`, which is at most the end of the cache. At the end, it is read from `source`. */
  readAsync(position: number, source: AsyncSource<T>): T | End | Pending {
    if (position < this.items.end) return this.items.at(position);
    this.refuseIfFull();
    const item = source.read();
    if (!isEnd(item) && !isPending(item)) this.add(item);
    return item;
  }

  refuseIfFull(): void {
    if (this.isFull) throw this.#limits.error(this.#purpose, this.items.end + 1);
  }
}

class ReplayPass<T> extends SyncOneShot<T> {
  readonly #tracker: ReuseTracker;
  readonly #source: SyncSource<T>;
  readonly #cache: Cache<T>;

  constructor(source: SyncSource<T>, cache: Cache<T>) {
    const tracker = new ReuseTracker(source);
    super(tracker);
    this.#tracker = tracker;
    this.#source = source;
    this.#cache = cache;
  }

  next(): IteratorResult<T, undefined> {
    const tracker = this.#tracker;
    return tracker.toResult(tracker.isOver ? END : this.#take(tracker.itemsRead));
  }

  /** The source stays open for the next pass. */
  protected release(): undefined {}

  #take(position: number): T | End {
    const cache = this.#cache;
    if (position < cache.items.end) return cache.items.at(position);
    cache.refuseIfFull();
    const item = this.#source.read();
    if (!isEnd(item)) cache.add(item);
    return item;
  }
}

class AsyncReplayPass<T> extends AsyncCachePass<T> {
  readonly #source: AsyncSource<T>;
  readonly #cache: Cache<T>;
  #position = 0;

  constructor(source: AsyncSource<T>, cache: Cache<T>) {
    super(source);
    this.#source = source;
    this.#cache = cache;
  }

  override next(): Promise<IteratorResult<T, undefined>> {
    const { items, isFull } = this.#cache;
    if (isFull || !this.isReady) return super.next();
    return this.#position < items.end ? this.give(items.at(this.#position++)) : this.askSource();
  }

  protected nextItem(): T | End | Pending {
    const item = this.#cache.readAsync(this.#position, this.#source);
    if (!isEnd(item) && !isPending(item)) this.#position++;
    return item;
  }
}

/** The method behind `using` is enumerable, so that a spread copy has it. `close` would show in `Object.keys`. */
function defineClose(cache: object, disposal: "dispose" | "asyncDispose", close: () => unknown): void {
  defineHidden(cache, { close });
  Object.assign(cache, { [disposeKey(disposal)]: close });
}

export class ReplayCache<T> extends Passes<T> implements Replay<T> {
  // The constructor defines these, so that they also work when taken off the object.
  declare close: () => void;
  declare [Symbol.dispose]: () => void;

  constructor(input: Input<T>, caller: Caller, options: LimitOptions | undefined) {
    const cache = new Cache<T>(caller, options);
    const source = SyncSource.of(input, caller);
    super(source, () => new ReplayPass(source, cache));
    const close = (): void => void source.close();
    defineClose(this, "dispose", close);
  }
}

/** The `close()` of a cache. Its passes stay open and could read for ever, so the source is stopped without them. */
export function closerOfCache({ lifecycle }: AsyncSource<unknown>): () => Promise<void> {
  let closing: Closing<unknown> | undefined;
  return async () => {
    closing ??= new Closing(lifecycle, lifecycle.stop());
    await closing.wait(() => lifecycle.timeOut());
  };
}

/** An async re-iterable that holds something until it is closed. */
export class ClosablePasses<T> extends AsyncPasses<T> implements AsyncReplay<T> {
  // As in `ReplayCache`.
  declare close: () => Promise<void>;
  declare [Symbol.asyncDispose]: () => Promise<void>;

  constructor(source: AsyncSource<T>, startPass: () => AsyncGuarded<T>, close: () => Promise<void>) {
    super(source, startPass);
    defineClose(this, "asyncDispose", close);
  }
}

export class AsyncReplayCache<T> extends ClosablePasses<T> {
  constructor(input: AsyncInput<T>, caller: Caller, options: AsyncLimitOptions | undefined) {
    const cache = new Cache<T>(caller, options);
    const source = AsyncSource.of<T>(input, caller, options);
    super(source, () => new AsyncReplayPass(source, cache), closerOfCache(source));
  }
}

/**
 * A lazy cache: the source runs once, and passes are independent and may overlap. `break` leaves the source
 * open for the next pass, so release one that is not read to its end with `close()` or `using`.
 *
 * @param source - An iterable or an iterator.
 * @param options - `label`, `limit` and `maxBytes`. A pass that needs more throws `BUFFER_LIMIT`.
 * @throws `NOT_ITERABLE` if `source` cannot be read, and `CONSUMED` if it is known to be spent.
 * @throws `RangeError` if an option is out of range.
 *
 * @example
 * ```ts
 * import { replay } from "reiterable";
 *
 * const digits = replay("a1b2".matchAll(/\d/g));
 * console.log([...digits].length, [...digits].length); // => 2 2
 * ```
 */
export function replay<T>(source: Input<T>, options?: LimitOptions): Replay<T> {
  return new ReplayCache(source, syncCaller("replay", options), options);
}

/**
 * {@link replay} for async sources and streams. For one that is bigger than memory, use `spool`.
 *
 * @param source - A stream, or a sync or async iterable or iterator.
 * @param options - `label`, `limit`, `maxBytes`, `signal` and `closeTimeout`.
 * @throws `NOT_ITERABLE` if `source` cannot be read, and `CONSUMED` if it is known to be spent.
 * @throws `RangeError` if an option is out of range.
 *
 * @example
 * ```ts
 * import { Readable } from "node:stream";
 * import { text } from "node:stream/consumers";
 * import { replayAsync } from "reiterable";
 *
 * const body = replayAsync<string>(Readable.from(["report"]), { maxBytes: 2 ** 20 });
 * console.log(await text(body), await text(body)); // => report report
 * ```
 */
export function replayAsync<T>(source: AsyncInput<T>, options?: AsyncLimitOptions): AsyncReplay<T> {
  return new AsyncReplayCache<T>(source, asyncCaller("replayAsync", options), options);
}
