import { BufferLimitError } from "../protocol/errors/buffer-limit-error.js";
import type { Found } from "../protocol/reader.js";
import type { Source } from "../protocol/source.js";
import { Lookahead } from "./lookahead.js";

export class SeekReader<T> extends Lookahead<T> {
  readonly #history: number;
  /** The highest position reached. The buffer starts `history` items before it. */
  #furthest = 0;
  /** The item just before the buffer: `current`, when the cursor stands at the buffer's start. */
  #dropped: T | undefined;

  constructor(source: Source<T>, limit: number, history: number) {
    super(source, limit);
    this.#history = history;
  }

  poll(): Found {
    return this.position < this.buffer.end || this.source.more;
  }

  takeItem(): T {
    if (this.position === this.#furthest) this.#advance();
    this.#moveTo(this.position + 1);
    return this.current as T;
  }

  reaches(k: number): Found {
    return this.holds(this.position + k + 1 - this.buffer.start, this.buffer.size);
  }

  at(k: number): T {
    return this.buffer.at(this.position + k);
  }

  /** Moves to `target`, or to the end if that comes first. A seek that throws moves no further than it must. */
  seek(target: number): true | undefined {
    const { buffer } = this;
    if (target < buffer.start) {
      throw new BufferLimitError(this.#history, this.source.label, "history");
    }
    while (this.#furthest < Math.min(target, buffer.end)) this.#advance();
    if (this.position < buffer.start) this.#moveTo(buffer.start);
    if (this.#furthest < target && this.pastEnd() === undefined) return undefined;
    this.#moveTo(Math.min(target, this.#furthest));
    return true;
  }

  override release(): void {
    super.release();
    this.#dropped = undefined;
  }

  #advance(): void {
    const kept = this.#furthest - this.buffer.start;
    if (kept === this.#history) this.#dropped = this.buffer.shift();
    else if (kept >= this.limit) this.refuse();
    this.#furthest++;
  }

  #moveTo(position: number): void {
    this.position = position;
    this.current = position === this.buffer.start ? this.#dropped : this.buffer.at(position - 1);
  }
}
