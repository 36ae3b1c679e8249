import { ChunkedBuffer } from "../buffer/chunked-buffer.js";
import { disposal, disposeKey } from "../contracts/guarded/link-prototype.js";
import { ASYNC, reiterableOf, SYNC, type Twin } from "../contracts/guarded/twins.js";
import type { Disposes } from "../contracts/types/disposes.js";
import type { AsyncGuarded, Guarded } from "../contracts/types/guarded.js";
import { BufferLimitError } from "../protocol/errors/buffer-limit-error.js";
import type { AsyncInput, Input } from "../protocol/open.js";
import { limitOf, type LimitOptions } from "../protocol/options.js";
import { Reader, type Found } from "../protocol/reader.js";
import type { Source } from "../protocol/source.js";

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

class CachedPass<T> extends Reader<T> {
  declare private readonly buffer: ChunkedBuffer<T>;
  declare private readonly limit: number;
  #position = 0;

  constructor(source: Source<T>, cache: ChunkedBuffer<T>, limit: number) {
    super(source);
    this.buffer = cache;
    this.limit = limit;
  }

  poll(): Found {
    if (this.#position === this.buffer.end) return this.source.more;
    // Only reading one item more shows whether the source is longer than the limit.
    return this.#position < this.limit || this.#refuse();
  }

  takeItem(): T {
    return this.buffer.at(this.#position++);
  }

  override step(): unknown {
    const item = this.source.pull();
    if (item === undefined || this.#position >= this.limit) return undefined;
    this.#position++;
    return item;
  }

  /** The source stays open for the next pass. */
  override close(): void {}

  #refuse(): never {
    throw new BufferLimitError(this.limit, this.source.label);
  }
}

/** Adds `close()` and `using` to a re-iterable. */
export function withClose(twin: Twin, passes: object, closeSource: () => unknown): object {
  const close = (): unknown => disposal(twin.async, closeSource());
  return { ...passes, close, [disposeKey(twin.async)]: close };
}

export function createReplay<T>(twin: Twin, value: unknown, options: LimitOptions = {}): object {
  const limit = limitOf(options);
  const source = new twin.Source<T>(value, { label: options.label });
  const cache = (source.sink = new ChunkedBuffer<T>());

  const passes = reiterableOf(twin, () => new CachedPass(source, cache, limit));
  return withClose(twin, passes, () => source.close());
}

/**
 * A lazy cache: the source runs once, and passes are independent and may overlap. `break` leaves the source
 * open for the next pass, so release one that is not read to its end with `close()` or `using`.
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
  return createReplay(SYNC, source, options) as Replay<T>;
}

/**
 * {@link replay} for async sources and streams. For one that is bigger than memory, use `spool`.
 *
 * @example
 * ```ts
 * import { Readable } from "node:stream";
 * import { text } from "node:stream/consumers";
 * import { replayAsync } from "reiterable";
 *
 * const body = replayAsync<string>(Readable.from(["report"]));
 * console.log(await text(body), await text(body)); // => report report
 * ```
 */
export function replayAsync<T>(source: AsyncInput<T>, options?: LimitOptions): AsyncReplay<T> {
  return createReplay(ASYNC, source, options) as AsyncReplay<T>;
}
