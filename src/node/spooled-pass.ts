import { Buffer } from "node:buffer";
import { ConsumedError } from "../errors/consumed-error.js";
import { ignore } from "../ignore.js";
import { AsyncCachePass } from "../iteration/async-one-shot.js";
import type { AsyncSource } from "../sources/async-source.js";
import { isEnd, isPending, type End, type Pending } from "../sources/markers.js";
import type { FrameLog } from "./frame-log.js";
import { frameSize, readFrame } from "./frame.js";

export class SpooledPass<T> extends AsyncCachePass<T> {
  readonly #source: AsyncSource<T>;
  readonly #log: FrameLog;
  readonly #store: (item: T) => void | Promise<void>;
  /** The next frame's place in the log, and in the part of the log that is at hand. */
  #offset = 0;
  #at = 0;
  #window: Buffer = Buffer.alloc(0);
  #loading: (() => Buffer | Pending) | undefined;

  constructor(source: AsyncSource<T>, log: FrameLog, store: (item: T) => void | Promise<void>) {
    super(source);
    this.#source = source;
    this.#log = log;
    this.#store = store;
  }

  /** Whether the spool was open counts when the call is made, and not when it has its turn. */
  override next(): Promise<IteratorResult<T, undefined>> {
    return super.next(this.#log.takesCalls);
  }

  protected nextItem(wasSpoolOpen: unknown): T | End | Pending {
    const source = this.#source;
    if (!wasSpoolOpen)
      throw new ConsumedError({ ...source.usage, state: "closed" }, source.caller, "cut-short");
    while (this.#offset === this.#log.end) {
      const item = source.read();
      if (isEnd(item) || isPending(item)) return item;
      source.check(() => this.#store(item), ignore);
    }

    let size;
    while (this.#at + (size = frameSize(this.#window, this.#at)) > this.#window.length) {
      const window = (this.#loading ? undefined : this.#log.inMemory(this.#offset)) ?? this.#load(size);
      if (isPending(window)) return window;
      this.#window = window;
      this.#at = 0;
    }
    // The frame was written from a `T`.
    const item = readFrame(this.#window, this.#at, size) as T;
    this.#at += size;
    this.#offset += size;
    return item;
  }

  #load(size: number): Buffer | Pending {
    const loading = this.#loading ?? this.#source.readers.follow(this.#log.read(this.#offset, size));
    // If the read failed, this throws, and the next call tries the file again.
    this.#loading = undefined;
    const window = loading();
    if (isPending(window)) this.#loading = loading;
    return window;
  }
}
