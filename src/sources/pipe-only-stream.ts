import type { ConsumedReason } from "../errors/consumed-error.js";
import { ignore } from "../ignore.js";
import type { PipeOnlyStream } from "../stream-shapes.js";
import { doneResult, type Adapter } from "./adapter.js";
import { prematureCloseError, watchErrors } from "./stream-errors.js";

type Listener = (...args: unknown[]) => void;

/** As much of a writable stream as `pipe()` needs. It keeps what is written until that is taken. */
class Destination<T> {
  writable = true;
  hasEnded = false;
  readonly chunks: T[] = [];
  readonly #onChange: () => void;
  #listeners: { event: string; listener: Listener; isOnce: boolean }[] = [];

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  /** It asks for a pause after every chunk, so that the stream runs no further ahead than it must. */
  write(chunk: T): boolean {
    this.chunks.push(chunk);
    this.#onChange();
    return false;
  }

  end(chunk?: T): void {
    if (chunk !== undefined) this.chunks.push(chunk);
    this.hasEnded = true;
    this.#onChange();
  }

  on(event: string, listener: Listener, isOnce = false): this {
    this.#listeners.push({ event, listener, isOnce });
    return this;
  }

  once(event: string, listener: Listener): this {
    return this.on(event, listener, true);
  }

  prependListener(event: string, listener: Listener): this {
    return this.on(event, listener);
  }

  removeListener(event: string, listener: Listener): this {
    this.#listeners = this.#listeners.filter((entry) => entry.event !== event || entry.listener !== listener);
    return this;
  }

  emit(event: string, ...args: unknown[]): void {
    for (const { listener, isOnce } of this.#listeners.filter((entry) => entry.event === event)) {
      if (isOnce) this.removeListener(event, listener);
      listener.apply(this, args);
    }
  }
}

/** Reads a stream that has `pipe()` and no iterator. Some of them start to flow only when they are piped. */
export class PipeOnlyStreamAdapter<T> implements Adapter<T> {
  readonly closeTime = "at-once";
  readonly #stream: PipeOnlyStream;
  #destination: Destination<T> | undefined;
  #wake: (() => void) | undefined;
  #wasDestroyed = false;
  #isClosed = false;
  /** Settles when the reads so far have been answered. */
  #earlierReads: Promise<undefined> = Promise.resolve(undefined);

  constructor(stream: PipeOnlyStream) {
    this.#stream = stream;
  }

  findEnding(): ConsumedReason | undefined {
    const stream = this.#stream;
    if (watchErrors(stream).first) return undefined;
    if (stream._released) return stream.writable ? "in-use" : "exhausted";
    if (stream.readable === false) return "exhausted";
    return stream.destroyed ? "closed" : undefined;
  }

  watch(): void {
    watchErrors(this.#stream);
  }

  open(): PipeOnlyStream {
    const stream = this.#stream;
    if (this.#destination) return stream;
    const wake = (): void => this.#wake?.();
    this.#destination = new Destination(wake);
    stream.on("error", wake);
    stream.on("close", () => {
      this.#wasDestroyed = true;
      wake();
    });
    if (!watchErrors(stream).first) stream.pipe(this.#destination);
    return stream;
  }

  read(): Promise<IteratorResult<T, unknown>> {
    const result = this.#earlierReads.then(() => this.#readChunk());
    this.#earlierReads = result.then(ignore, ignore);
    return result;
  }

  close(): Promise<undefined> {
    // The "close" event is what makes a stream stop piping.
    this.#destination?.emit("close");
    this.#isClosed = true;
    this.#wake?.();
    this.#stream.destroy?.();
    return Promise.resolve(undefined);
  }

  async #readChunk(): Promise<IteratorResult<T, unknown>> {
    for (let destination; (destination = this.#destination);) {
      for (const value of destination.chunks.splice(0, 1)) return { value, done: false };
      const failure = watchErrors(this.#stream).first;
      if (failure) throw failure.error;
      if (destination.hasEnded || this.#isClosed) break;
      if (this.#wasDestroyed) throw prematureCloseError();
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
        destination.emit("drain");
      });
    }
    return doneResult();
  }
}
