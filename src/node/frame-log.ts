import { Buffer } from "node:buffer";
import { ignore } from "../ignore.js";
import { HEADER_SIZE, writeFrame, type Frame } from "./frame.js";
import { TempFile } from "./temp-file.js";

/** Frames are gathered into blocks of this size, so that small items share a system call. */
const BLOCK_SIZE = 262_144;
const FIRST_BLOCK_SIZE = 4096;

interface Block {
  readonly start: number;
  readonly bytes: Buffer;
}

/**
 * The frames of a spool, end to end: first blocks in memory, then the file, then the block being filled.
 * A reader is a byte offset, and nothing is kept per item.
 */
export class FrameLog {
  /** Where the readable frames end. */
  end = 0;
  /** Whether its spool has not been closed. Calls that were made before that still read the log. */
  takesCalls = true;

  readonly #memory: number;
  readonly #directory: string;
  #kept: Block[] = [];
  #file: Promise<TempFile> | undefined;
  #fileStart = 0;
  #tail: Buffer = Buffer.alloc(0);
  #tailStart = 0;

  constructor(memory: number, directory: string) {
    this.#memory = memory;
    this.#directory = directory;
  }

  get hasFile(): boolean {
    return this.#file !== undefined;
  }

  /** Copies the frame before it returns. The next call must wait for the promise, if there is one. */
  append(frame: Frame): void | Promise<void> {
    const used = this.end - this.#tailStart;
    const filled = used + HEADER_SIZE + frame.length;
    if (filled > this.#tail.length) this.#grow(used, filled);
    writeFrame(frame, this.#tail, used);

    const end = this.#tailStart + filled;
    // The first frame past `memory` is written at once, so that an unusable directory shows early.
    if (end > this.#memory && (filled >= BLOCK_SIZE || !this.#file)) return this.#spill(end);
    if (filled >= BLOCK_SIZE) {
      this.#kept.push({ start: this.#tailStart, bytes: this.#fitted(filled) });
      this.#fileStart = end;
      this.#startTail(end);
    }
    this.end = end;
  }

  /** Whole frames from `offset` on, or `undefined` if they are in the file. */
  inMemory(offset: number): Buffer | undefined {
    if (offset >= this.#tailStart)
      return this.#tail.subarray(offset - this.#tailStart, this.end - this.#tailStart);
    if (offset >= this.#fileStart) return undefined;

    let low = 0;
    for (let high = this.#kept.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (this.#kept[middle]!.start <= offset) low = middle;
      else high = middle - 1;
    }
    const { start, bytes } = this.#kept[low]!;
    return bytes.subarray(offset - start);
  }

  /** At least `wanted` bytes of the file from `offset` on. The last frame may be cut off. */
  async read(offset: number, wanted: number): Promise<Buffer> {
    const bytes = Buffer.allocUnsafeSlow(Math.min(Math.max(wanted, BLOCK_SIZE), this.#tailStart - offset));
    await (await this.#file!).read(bytes, offset - this.#fileStart);
    return bytes;
  }

  async close(): Promise<void> {
    const file = this.#file;
    this.#file = undefined;
    this.#kept = [];
    this.#tail = Buffer.alloc(0);
    // If the file could not be made, the readers have that error.
    await (await file?.catch(ignore))?.close();
  }

  /** If the write fails, the block stays in memory, and its earlier frames can still be read. */
  async #spill(end: number): Promise<void> {
    const bytes = this.#tail.subarray(0, end - this.#tailStart);
    const file = await (this.#file ??= TempFile.create(this.#directory));
    await file.write(bytes, this.#tailStart - this.#fileStart);
    this.#startTail(end);
    this.end = end;
  }

  #grow(used: number, needed: number): void {
    const usual = this.#tailStart > 0 ? 2 * BLOCK_SIZE : Math.max(FIRST_BLOCK_SIZE, 2 * this.#tail.length);
    const grown = Buffer.allocUnsafeSlow(Math.max(needed, usual));
    this.#tail.copy(grown, 0, 0, used);
    this.#tail = grown;
  }

  /** A copy with no spare room, which would count against no limit. */
  #fitted(length: number): Buffer {
    return length === this.#tail.length ? this.#tail : Buffer.from(this.#tail.subarray(0, length));
  }

  /** The old block is not reused, because a reader may still be looking at it. */
  #startTail(start: number): void {
    this.#tail = Buffer.alloc(0);
    this.#tailStart = start;
  }
}
