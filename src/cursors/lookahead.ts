import { ChunkedBuffer } from "../buffer/chunked-buffer.js";
import { BufferLimitError } from "../protocol/errors/buffer-limit-error.js";
import { Reader, type Found } from "../protocol/reader.js";
import type { Source } from "../protocol/source.js";

/** A reader that can look past its position. */
export abstract class Lookahead<T> extends Reader<T> {
  current: T | undefined;
  position = 0;
  protected readonly buffer: ChunkedBuffer<T> = new ChunkedBuffer();
  declare protected readonly limit: number;

  constructor(source: Source<T>, limit: number) {
    super(source);
    this.limit = limit;
    source.sink = this.buffer;
  }

  /** Whether there is an item `k` ahead. */
  abstract reaches(k: number): Found;

  /** The item `k` ahead, once `reaches(k)` is true. */
  abstract at(k: number): T;

  /** A sync shortcut to the next item, without taking it. `undefined` leaves the answer to `reaches`. */
  front(): unknown {
    return undefined;
  }

  override release(): void {
    while (this.buffer.size > 0) this.buffer.shift();
  }

  /**
   * Whether `needed` items can be held, when `held` are. It reads one item past the limit, since only that
   * shows whether the source has one.
   */
  protected holds(needed: number, held: number): Found {
    if (needed > this.limit && held > this.limit) this.refuse();
    return held >= needed || this.pastEnd();
  }

  /** The answer for a look past the buffer. It throws if the source failed there. */
  protected pastEnd(): false | undefined {
    const { source } = this;
    if (source.more === false) source.ending();
    return source.more;
  }

  protected refuse(): never {
    throw new BufferLimitError(this.limit, this.source.label);
  }
}
