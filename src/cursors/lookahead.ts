import { ChunkedBuffer } from "../buffer/chunked-buffer.js";
import { BufferLimitError } from "../protocol/errors/buffer-limit-error.js";
import type { Reader } from "../protocol/reader.js";
import type { Source } from "../protocol/source.js";

/** A reader that can look past its position. Like `poll`, its methods give `undefined` to ask for a pull. */
export abstract class Lookahead<T> implements Reader<T> {
  readonly source: Source<T>;
  current: T | undefined;
  position = 0;
  protected readonly buffer: ChunkedBuffer<T> = new ChunkedBuffer();
  protected readonly limit: number;

  constructor(source: Source<T>, limit: number) {
    this.source = source;
    this.limit = limit;
    source.sink = this.buffer;
  }

  abstract poll(): IteratorResult<T, unknown> | undefined;

  /** Whether there is an item `k` ahead. */
  abstract has(k: number): boolean | undefined;

  /** The item `k` ahead, once `has(k)` is true. */
  abstract at(k: number): T;

  pull(): void | Promise<void> {
    return this.source.pull();
  }

  close(value?: unknown): unknown {
    return this.source.close(value);
  }

  release(): void {
    this.buffer.dropBefore(this.buffer.end);
  }

  /**
   * Whether `needed` items can be held, when `held` are. It reads one item past the limit, since only that
   * shows whether the source has one.
   */
  protected holds(needed: number, held: number): boolean | undefined {
    if (needed > this.limit && held > this.limit) throw this.full();
    return held >= needed || (this.source.ending() && false);
  }

  protected full(): BufferLimitError {
    return new BufferLimitError(this.limit, this.source.label, "limit", "keep fewer items in the cursor");
  }
}
