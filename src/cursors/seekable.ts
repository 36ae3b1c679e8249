import { ASYNC, SYNC, type Twin } from "../contracts/guarded/twins.js";
import type { AsyncInput, Input } from "../protocol/open.js";
import { checkCount, limitOf, type LimitOptions } from "../protocol/options.js";
import { cursorOf } from "./cursor-of.js";
import type { AsyncCursor, Cursor } from "./cursor-types.js";
import { SeekReader } from "./seek-reader.js";

export interface SeekableOptions extends LimitOptions {
  /** How many positions the cursor can go back from the furthest it has reached. By default, all of them. */
  readonly history?: number | undefined;
}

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

function createSeekable<T>(twin: Twin, value: unknown, options: SeekableOptions = {}): object {
  const { history = Infinity } = options;
  const reader = new SeekReader(
    new twin.Source<T>(value, { label: options.label }),
    limitOf(options),
    checkCount("history", history),
  );
  const guard = new twin.Guard(reader);

  const move = (index: number, report: "position" | "current"): unknown =>
    guard.until(
      () => reader.seek(index),
      () => (guard.revive(), reader[report]),
    );
  return cursorOf(twin, guard, {
    seek: (index: number) => guard.inTurn(() => move(checkCount("index", index), "position")),
    previous: () => guard.inTurn(() => move(Math.max(reader.position - 1, 0), "current")),
  });
}

/**
 * A guarded one-shot that can look ahead and go back, for backtracking. Seeking revives a cursor that ended.
 * It keeps every item read, unless `history` bounds that.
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
  return createSeekable(SYNC, source, options) as Seekable<T>;
}

/**
 * {@link seekable} for async sources and streams. The methods that read or move return promises.
 *
 * @example
 * ```ts
 * import { seekableAsync } from "reiterable";
 *
 * const frames = seekableAsync(["a", "b", "c"], { history: 2 });
 * console.log(await frames.seek(9), await frames.previous()); // => 3 b
 * ```
 */
export function seekableAsync<T>(source: AsyncInput<T>, options?: SeekableOptions): AsyncSeekable<T> {
  return createSeekable(ASYNC, source, options) as AsyncSeekable<T>;
}
