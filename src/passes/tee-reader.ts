import type { ChunkedBuffer } from "../buffer/chunked-buffer.js";
import type { Found } from "../protocol/reader.js";
import { Branch, type Trunk } from "./branch.js";

export interface TeeTrunk<T> extends Trunk {
  /** Starts at the slowest reader's position. */
  readonly buffer: ChunkedBuffer<T>;
  readers: TeeReader<T>[];
  /** How many readers are at the buffer's start. Counting them spares most reads a search for the slowest. */
  slowest: number;
}

export class TeeReader<T> extends Branch<T, TeeTrunk<T>> {
  declare private offset: number;

  constructor(trunk: TeeTrunk<T>, position: number) {
    super(trunk);
    this.offset = position;
    trunk.readers.push(this);
    if (position === trunk.buffer.start) trunk.slowest++;
  }

  fork(): TeeReader<T> {
    return new TeeReader(this.trunk, this.offset);
  }

  poll(): Found {
    const { buffer, backlog } = this.trunk;
    if (this.offset === buffer.end) return this.source.more;
    // Only reading one item more shows whether there is one, so a refused item waits in the buffer.
    return this.offset - buffer.start < backlog.limit || this.#isLast() || backlog.refuse();
  }

  takeItem(): T {
    const { trunk } = this;
    const { buffer } = trunk;
    const position = this.offset++;
    if (position !== buffer.start || --trunk.slowest > 0) return buffer.at(position);
    const item = buffer.shift();
    this.#recount();
    return item;
  }

  override step(): unknown {
    const item = this.source.pull();
    const { trunk } = this;
    const lead = this.offset - trunk.buffer.start;
    // A lone reader must also drop the item, so it goes the long way.
    if (item === undefined || lead >= trunk.backlog.limit || trunk.readers.length === 1) return undefined;
    if (lead === 0) trunk.slowest--;
    this.offset++;
    return item;
  }

  override release(): void {
    const { trunk } = this;
    trunk.readers = trunk.readers.filter((reader) => reader !== this);
    // The source itself may have closed this branch, under a `step` that must not count it again.
    this.offset = -1;
    while (this.#recount() === 0 && trunk.buffer.size > 0) trunk.buffer.shift();
  }

  protected blocked(): boolean {
    return this.offset < this.trunk.buffer.end;
  }

  /** Whether every other reader is ahead, so that nothing has to be kept for them. */
  #isLast(): boolean {
    return this.offset === this.trunk.buffer.start && this.trunk.slowest === 1;
  }

  /** Counts the slowest anew, after the buffer's start has moved or a reader has left. */
  #recount(): number {
    const { trunk } = this;
    const { buffer, readers } = trunk;
    let slowest = readers.length;
    if (buffer.size > 0) {
      for (let at = 0; at < readers.length; at++) if (readers[at]!.offset !== buffer.start) slowest--;
    }
    this.source.wake();
    return (trunk.slowest = slowest);
  }
}
