import { asyncCaller, syncCaller } from "../../errors/caller.js";
import { checkCount } from "../../errors/misuse.js";
import { ReuseTracker } from "../../iteration/reuse-tracker.js";
import { bindMethods } from "../../iteration/wrapper-base.js";
import { AsyncSource } from "../../sources/async-source.js";
import { isPending, type Pending } from "../../sources/markers.js";
import { SyncSource } from "../../sources/sync-source.js";
import type { AsyncCursor, Cursor } from "../../types/cursor.js";
import type { AsyncInput, Input } from "../../types/input.js";
import type { AsyncOptions } from "../../types/options.js";
import { AsyncCursorIterator } from "./async-cursor.js";
import { SeekWindow, type SeekableOptions } from "./seek-window.js";
import { CursorIterator } from "./sync-cursor.js";

export interface AsyncSeekableOptions extends SeekableOptions, AsyncOptions {}

/** What `seekable` returns. */
export interface Seekable<T> extends Cursor<T> {
  /** Makes the item at `index` the next one, or stops at the end. Returns the position reached. */
  seek(index: number): number;
  /** Steps back and returns the new `current`. After reading a and b it returns a, and `next()` gives b. */
  previous(): T | undefined;
}

/** What `seekableAsync` returns. */
export interface AsyncSeekable<T> extends AsyncCursor<T> {
  /** Makes the item at `index` the next one, or stops at the end. Resolves to the position reached. */
  seek(index: number): Promise<number>;
  /** Steps back and resolves to the new `current`. After reading a and b that is a, and `next()` gives b. */
  previous(): Promise<T | undefined>;
}

class SeekableIterator<T> extends CursorIterator<T> implements Seekable<T> {
  readonly #tracker: ReuseTracker;
  readonly #window: SeekWindow<T>;

  constructor(window: SeekWindow<T>, source: SyncSource<T>) {
    const tracker = new ReuseTracker(source);
    super(source, tracker, window);
    this.#tracker = tracker;
    this.#window = window;
    bindMethods(this, "seek", "previous");
  }

  seek(index: number): number {
    checkCount(this.#tracker.source.caller, "index", index);
    this.#tracker.refuseClosed();
    while (!this.#window.advanceTo(index) && this.readAhead());
    this.#window.moveTo(index);
    this.#tracker.revive();
    return this.position;
  }

  previous(): T | undefined {
    this.seek(Math.max(this.position - 1, 0));
    return this.current;
  }
}

class AsyncSeekableIterator<T> extends AsyncCursorIterator<T> implements AsyncSeekable<T> {
  readonly #tracker: ReuseTracker;
  readonly #window: SeekWindow<T>;

  constructor(window: SeekWindow<T>, source: AsyncSource<T>) {
    const tracker = new ReuseTracker(source);
    super(source, tracker, window);
    this.#tracker = tracker;
    this.#window = window;
    bindMethods(this, "seek", "previous");
  }

  seek(index: number): Promise<number> {
    return this.inTurn(() => this.#seek(checkCount(this.#tracker.source.caller, "index", index)));
  }

  previous(): Promise<T | undefined> {
    return this.inTurn(() => {
      // Going back reads nothing, so it is never pending.
      this.#seek(Math.max(this.position - 1, 0));
      return this.current;
    });
  }

  #seek(index: number): number | Pending {
    while (!this.#window.advanceTo(index)) {
      const hasMore = this.readAhead();
      if (isPending(hasMore)) return hasMore;
      if (!hasMore) break;
    }
    this.#window.moveTo(index);
    this.#tracker.revive();
    return this.position;
  }
}

/**
 * A guarded one-shot that can look ahead and go back, for backtracking. Seeking revives a cursor that ended.
 * It keeps every item read, unless `history` bounds that.
 *
 * @param source - An iterable or an iterator.
 * @param options - `label`, `history`, and `limit` and `maxBytes` for all that is held.
 * @throws `NOT_ITERABLE` if `source` cannot be read, and `CONSUMED` if it is known to be spent.
 * @throws `RangeError` if an option is out of range.
 *
 * @example
 * ```ts
 * import { seekable } from "reiterable";
 *
 * const tokens = seekable("a=1");
 * const mark = tokens.position;
 * console.log(tokens.next().value, tokens.next().value); // => a =
 * tokens.seek(mark);
 * console.log(tokens.peek()); // => a
 * ```
 */
export function seekable<T>(source: Input<T>, options?: SeekableOptions): Seekable<T> {
  const caller = syncCaller("seekable", options);
  return new SeekableIterator(new SeekWindow<T>(caller, options), SyncSource.of(source, caller));
}

/**
 * {@link seekable} for async sources and streams. The methods that read or move return promises.
 *
 * @param source - A stream, or a sync or async iterable or iterator.
 * @param options - `label`, `history`, `limit`, `maxBytes`, `signal` and `closeTimeout`.
 * @throws `NOT_ITERABLE` if `source` cannot be read, and `CONSUMED` if it is known to be spent.
 * @throws `RangeError` if an option is out of range.
 *
 * @example
 * ```ts
 * import { seekableAsync } from "reiterable";
 *
 * const frames = seekableAsync(["a", "b", "c"], { history: 2 });
 * console.log(await frames.seek(9), await frames.previous()); // => 3 b
 * ```
 */
export function seekableAsync<T>(source: AsyncInput<T>, options?: AsyncSeekableOptions): AsyncSeekable<T> {
  const caller = asyncCaller("seekableAsync", options);
  const window = new SeekWindow<T>(caller, options);
  return new AsyncSeekableIterator(window, AsyncSource.of<T>(source, caller, options));
}
