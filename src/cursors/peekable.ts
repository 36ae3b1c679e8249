import { ASYNC, SYNC, type Twin } from "../contracts/guarded/twins.js";
import type { AsyncInput, Input } from "../protocol/open.js";
import { limitOf, type LimitOptions } from "../protocol/options.js";
import { cursorOf } from "./cursor-of.js";
import type { AsyncCursor, Cursor } from "./cursor-types.js";
import { PeekReader } from "./peek-reader.js";

export interface PushesBack<T> {
  /** Puts items in front, to come out in the order given. It lowers `position`, and revives a cursor that ended. */
  pushBack(...items: T[]): void;
}

/** What `peekable` returns. */
export interface Peekable<T> extends Cursor<T>, PushesBack<T> {}

/** What `peekableAsync` returns. */
export interface AsyncPeekable<T> extends AsyncCursor<T>, PushesBack<T> {}

function createPeekable<T>(twin: Twin, value: unknown, options: LimitOptions = {}): object {
  const limit = limitOf(options);
  const reader = new PeekReader(new twin.Source<T>(value, { label: options.label }), limit);
  const guard = new twin.Guard(reader);

  function pushBack(...items: T[]): void {
    guard.refuseClosed();
    if (items.length === 0) return;
    reader.pushBack(items);
    guard.revive();
  }
  return cursorOf(twin, guard, { pushBack });
}

/**
 * A guarded one-shot that can look ahead and take items back. It holds only what was peeked or pushed back.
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
  return createPeekable(SYNC, source, options) as Peekable<T>;
}

/**
 * {@link peekable} for async sources and streams. The methods that read return promises.
 *
 * @example
 * ```ts
 * import { peekableAsync } from "reiterable";
 *
 * const body = peekableAsync(new Blob(["%PDF"]).stream());
 * console.log((await body.peek())?.[0]); // => 37
 * ```
 */
export function peekableAsync<T>(source: AsyncInput<T>, options?: LimitOptions): AsyncPeekable<T> {
  return createPeekable(ASYNC, source, options) as AsyncPeekable<T>;
}
