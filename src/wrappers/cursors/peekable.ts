import { asyncCaller, syncCaller } from "../../errors/caller.js";
import { Limits } from "../../iteration/limits.js";
import { ReuseTracker } from "../../iteration/reuse-tracker.js";
import { bindMethods } from "../../iteration/wrapper-base.js";
import { AsyncSource } from "../../sources/async-source.js";
import { SyncSource } from "../../sources/sync-source.js";
import type { AsyncCursor, Cursor } from "../../types/cursor.js";
import type { AsyncInput, Input } from "../../types/input.js";
import type { AsyncLimitOptions, LimitOptions } from "../../types/options.js";
import { AsyncCursorIterator } from "./async-cursor.js";
import { PeekWindow } from "./peek-window.js";
import { CursorIterator } from "./sync-cursor.js";

export interface PushesBack<T> {
  /** Puts items in front, to come out in the order given. It lowers `position`, and revives a cursor that ended. */
  pushBack(...items: T[]): void;
}

/** What `peekable` returns. */
export interface Peekable<T> extends Cursor<T>, PushesBack<T> {}

/** What `peekableAsync` returns. */
export interface AsyncPeekable<T> extends AsyncCursor<T>, PushesBack<T> {}

function pushBack<T>(items: readonly T[], window: PeekWindow<T>, tracker: ReuseTracker): void {
  tracker.refuseClosed();
  if (items.length === 0) return;
  window.pushBack(items);
  tracker.revive();
}

class PeekableIterator<T> extends CursorIterator<T> implements Peekable<T> {
  readonly #tracker: ReuseTracker;
  readonly #window: PeekWindow<T>;

  constructor(window: PeekWindow<T>, source: SyncSource<T>) {
    const tracker = new ReuseTracker(source);
    super(source, tracker, window);
    this.#tracker = tracker;
    this.#window = window;
    bindMethods(this, "pushBack");
  }

  override next(): IteratorResult<T, undefined> {
    // Closing empties the window, so an item that is there may be taken.
    return this.#window.hasAny ? this.#tracker.toResult(this.#window.take()) : super.next();
  }

  /** The usual look, at an item that has yet to be read, needs none of the checks of a longer one. */
  override peek(k = 0): T | undefined {
    const window = this.#window;
    const isUsual = k === 0 && window.hasFreeSlot && !this.#tracker.isOver;
    return isUsual && this.readAhead() ? window.at(0) : super.peek(k);
  }

  pushBack(...items: T[]): void {
    pushBack(items, this.#window, this.#tracker);
  }
}

class AsyncPeekableIterator<T> extends AsyncCursorIterator<T> implements AsyncPeekable<T> {
  readonly #source: AsyncSource<T>;
  readonly #tracker: ReuseTracker;
  readonly #window: PeekWindow<T>;

  constructor(window: PeekWindow<T>, source: AsyncSource<T>) {
    const tracker = new ReuseTracker(source);
    super(source, tracker, window);
    this.#source = source;
    this.#tracker = tracker;
    this.#window = window;
    bindMethods(this, "pushBack");
  }

  pushBack(...items: T[]): void {
    pushBack(items, this.#window, this.#tracker);
    // A call that is waiting for the source can have one of these.
    if (this.pendingCalls > 0) this.#source.readers.wakeSoon();
  }
}

/**
 * A guarded one-shot that can look ahead and take items back. It holds only what was peeked or pushed back.
 *
 * @param source - An iterable or an iterator.
 * @param options - `label`, and `limit` and `maxBytes` for what is held ahead of the cursor.
 * @throws `NOT_ITERABLE` if `source` cannot be read, and `CONSUMED` if it is known to be spent.
 * @throws `RangeError` if an option is out of range.
 *
 * @example
 * ```ts
 * import { peekable } from "reiterable";
 *
 * const faults = peekable(new Set(["disk", "fan"]).values());
 * if (faults.hasNext()) console.log([...faults]); // => [ 'disk', 'fan' ]
 * ```
 */
export function peekable<T>(source: Input<T>, options?: LimitOptions): Peekable<T> {
  const caller = syncCaller("peekable", options);
  return new PeekableIterator(new PeekWindow<T>(new Limits(caller, options)), SyncSource.of(source, caller));
}

/**
 * {@link peekable} for async sources and streams. The methods that read return promises.
 *
 * @param source - A stream, or a sync or async iterable or iterator.
 * @param options - `label`, `limit`, `maxBytes`, `signal` and `closeTimeout`.
 * @throws `NOT_ITERABLE` if `source` cannot be read, and `CONSUMED` if it is known to be spent.
 * @throws `RangeError` if an option is out of range.
 *
 * @example
 * ```ts
 * import { peekableAsync } from "reiterable";
 *
 * const body = peekableAsync(new Blob(["%PDF"]).stream());
 * console.log((await body.peek())?.[0]); // => 37
 * ```
 */
export function peekableAsync<T>(source: AsyncInput<T>, options?: AsyncLimitOptions): AsyncPeekable<T> {
  const caller = asyncCaller("peekableAsync", options);
  const window = new PeekWindow<T>(new Limits(caller, options));
  return new AsyncPeekableIterator(window, AsyncSource.of<T>(source, caller, options));
}
