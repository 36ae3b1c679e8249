import { Buffer } from "node:buffer";
import { ConsumedError } from "../protocol/errors/consumed-error.js";
import { Reader, type Found } from "../protocol/reader.js";
import type { Resume, Source } from "../protocol/source.js";
import type { FrameLog } from "./frame-log.js";
import { frameSize, readFrame } from "./frame.js";

export class SpooledPass<T> extends Reader<T> {
  readonly #log: FrameLog;
  /** The next frame's place in the log, and in the part of the log that is at hand. */
  #offset = 0;
  #at = 0;
  #window: Buffer = Buffer.alloc(0);

  constructor(source: Source<T>, log: FrameLog) {
    super(source);
    this.#log = log;
  }

  poll(): Found {
    const { source } = this;
    if (this.#log.closed) throw new ConsumedError({ ...source.usage, state: "closed" }, source.label);
    if (this.#offset === this.#log.end) return source.more;
    if (this.#at + frameSize(this.#window, this.#at) <= this.#window.length) return true;

    const window = this.#log.inMemory(this.#offset);
    if (window) this.#look(window);
    return window && true;
  }

  takeItem(): T {
    const size = frameSize(this.#window, this.#at);
    const item = readFrame(this.#window, this.#at, size) as T;
    this.#at += size;
    this.#offset += size;
    return item;
  }

  override pull(argument?: unknown, resume?: Resume): unknown {
    return this.#offset === this.#log.end ? super.pull(argument, resume) : this.#load().then(resume, resume);
  }

  /** The source and the file stay open for the next pass. */
  override close(): void {}

  async #load(): Promise<void> {
    try {
      this.#look(await this.#log.read(this.#offset, frameSize(this.#window, this.#at)));
    } catch (error) {
      // The next poll reports the close that broke this read.
      if (!this.#log.closed) throw error;
    }
  }

  #look(window: Buffer): void {
    this.#window = window;
    this.#at = 0;
  }
}
