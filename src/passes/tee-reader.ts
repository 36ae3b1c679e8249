import type { ChunkedBuffer } from "../buffer/chunked-buffer.js";
import type { Found } from "../protocol/reader.js";
import { Branch, type Trunk } from "./branch.js";

export interface TeeTrunk<T> extends Trunk {
  /** Starts at the slowest reader's position. */
  readonly buffer: ChunkedBuffer<T>;
  readonly readers: TeeReader<T>[];
  /** How many readers are at the buffer's start. Counting them spares most reads a search for the slowest. */
  slowest: number;
}

export class TeeReader<T> extends Branch<T, TeeTrunk<T>> {
  private position: number;

  constructor(trunk: TeeTrunk<T>, position: number) {
    super(trunk);
    this.position = position;
    trunk.readers.push(this);
    if (position === trunk.buffer.start) trunk.slowest++;
  }

  fork(): TeeReader<T> {
    return new TeeReader(this.trunk, this.position);
  }

  poll(): Found {
    const { buffer, backlog } = this.trunk;
    if (this.position === buffer.end) return this.source.more;
    // Only reading one item more shows whether there is one, so a refused item waits in the buffer.
    return this.position - buffer.start < backlog.limit || this.#isLast() || backlog.refuse(this.leaving);
  }

  takeItem(): T {
    const { trunk } = this;
    const { buffer } = trunk;
    const position = this.position++;
    if (position !== buffer.start || --trunk.slowest > 0) return buffer.at(position);
    const item = buffer.shift();
    this.#recount();
    return item;
  }

  override claim(item: unknown): unknown {
    const { trunk } = this;
    const { buffer, backlog, readers } = trunk;
    const lead = buffer.size;
    if (item !== undefined && readers.length === 1) {
      // Nobody else needs it, so it is not even stored.
      return item;
    }
    buffer.accept(item as T);
    if (item === undefined || lead >= backlog.limit) return undefined;
    if (lead === 0) trunk.slowest--;
    this.position++;
    return item;
  }

  override release(): void {
    const { buffer, readers } = this.trunk;
    readers.splice(readers.indexOf(this), 1);
    buffer.dropBefore(readers.reduce((least, reader) => Math.min(least, reader.position), buffer.end));
    this.#recount();
  }

  protected blocked(): boolean {
    return this.position < this.trunk.buffer.end;
  }

  /** Whether every other reader is ahead, so that nothing has to be kept for them. */
  #isLast(): boolean {
    return this.position === this.trunk.buffer.start && this.trunk.slowest === 1;
  }

  /** The buffer's start has moved. */
  #recount(): void {
    const { trunk } = this;
    const { buffer, readers } = trunk;
    let slowest = 0;
    for (let at = 0; at < readers.length; at++) if (readers[at]!.position === buffer.start) slowest++;
    trunk.slowest = slowest;
    trunk.backlog.wake();
  }
}
