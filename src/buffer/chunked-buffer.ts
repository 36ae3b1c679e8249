const CHUNK_BITS = 10;
const CHUNK_SIZE = 1024;
const SLOT_MASK = 1023;

/**
 * The items at positions `start` to `end - 1` of a source.
 *
 * They sit in chunks, because one growing array is copied each time it doubles. The chunks are indexed, not
 * linked, so that a reader is just a number and any position is reached in constant time.
 */
export class ChunkedBuffer<T> {
  start = 0;
  end = 0;
  /** The first chunk grows as needed, which keeps a short source cheap. */
  #chunks: ((T | undefined)[] | undefined)[] = [[]];
  /** The position of the first chunk's first slot. */
  #origin = 0;

  get size(): number {
    return this.end - this.start;
  }

  /** Appends an item. It has this name so that a buffer can be a source's sink. */
  accept(item: T): void {
    const offset = this.end++ - this.#origin;
    (this.#chunks[offset >> CHUNK_BITS] ??= new Array<T>(CHUNK_SIZE))[offset & SLOT_MASK] = item;
  }

  at(position: number): T {
    const offset = position - this.#origin;
    return this.#chunks[offset >> CHUNK_BITS]![offset & SLOT_MASK] as T;
  }

  /** Removes the oldest item. Its slot is cleared at once, since a single item may be megabytes. */
  shift(): T {
    const offset = this.start++ - this.#origin;
    const chunk = this.#chunks[offset >> CHUNK_BITS]!;
    const item = chunk[offset & SLOT_MASK] as T;
    chunk[offset & SLOT_MASK] = undefined;

    if (this.start === this.end) {
      // Starting over in the same chunk means that readers in lockstep never allocate.
      this.#origin = this.start;
      if (offset >= CHUNK_SIZE) this.#chunks = [chunk];
    } else if ((offset & SLOT_MASK) === SLOT_MASK) {
      this.#dropChunk(offset >> CHUNK_BITS);
    }
    return item;
  }

  dropBefore(position: number): void {
    while (this.start < position) this.shift();
  }

  #dropChunk(index: number): void {
    this.#chunks[index] = undefined;
    // The index is compacted only when half of it is dead, which keeps the cost per item constant.
    if (2 * (index + 1) < this.#chunks.length) return;
    this.#chunks = this.#chunks.slice(index + 1);
    this.#origin += (index + 1) * CHUNK_SIZE;
  }
}
