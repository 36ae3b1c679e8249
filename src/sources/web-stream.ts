import type { Caller } from "../errors/caller.js";
import { ConsumedError, type ConsumedReason } from "../errors/consumed-error.js";
import { ignore } from "../ignore.js";
import type { WebReader, WebStream } from "../stream-shapes.js";
import { doneResult, type Adapter } from "./adapter.js";
import { unwatched } from "./detector.js";

/** Streams that a borrowed view let go of before their end. If nothing is left in one, it is not spent. */
const returnedLoans = /* @__PURE__ */ new WeakSet<object>();

/** Reads through a reader, which can cancel at once. The stream's own iterator queues behind a stalled read. */
export class WebStreamAdapter<T> implements Adapter<T> {
  readonly closeTime = "at-once";
  /** Cancelling ends a read, but the stream's own `cancel` may wait for the `pull` behind it. */
  mayBeInRead = false;
  readonly #stream: WebStream<T>;
  readonly #caller: Caller;
  readonly #isBorrowed: boolean;
  #reader: WebReader<T> | undefined;
  /** The look at the stream that comes before its first read. Reads and the close all wait for it, in turn. */
  #firstLook: Promise<void> | undefined;
  #pendingReads = 0;

  constructor(stream: WebStream<T>, caller: Caller, isBorrowed: boolean) {
    this.#stream = stream;
    this.#caller = caller;
    this.#isBorrowed = isBorrowed;
  }

  findEnding(): ConsumedReason | undefined {
    return this.#stream.locked ? "in-use" : undefined;
  }

  open(): WebStream<T> {
    this.#reader = readerOf(this.#stream, this.#isBorrowed);
    return this.#stream;
  }

  async read(): Promise<IteratorResult<T, unknown>> {
    let result;
    this.#pendingReads++;
    try {
      await (this.#firstLook ??= this.#refuseDrained());
      result = (await this.#reader?.read()) ?? doneResult();
      return result;
    } finally {
      this.#pendingReads--;
      if (!result || result.done) this.#unlock();
    }
  }

  async close(_value: unknown, reason: unknown): Promise<undefined> {
    const stream = this.#stream;
    this.mayBeInRead = this.#pendingReads > 0;
    if (this.#pendingReads > 0) await this.#firstLook?.catch(ignore);
    const cancelled = this.#reader ? this.#reader.cancel(reason) : !stream.locked && stream.cancel?.(reason);
    this.#unlock();
    await cancelled;
  }

  async release(): Promise<void> {
    if (!this.#reader) return;
    returnedLoans.add(this.#stream);
    if (hasOwnIterator(this.#stream)) await this.#reader.cancel(undefined);
    this.#unlock();
  }

  #unlock(): void {
    this.#reader?.releaseLock();
    this.#reader = undefined;
  }

  /** A web stream shows only to a reader that it has ended, and only to `Response` that it was read. */
  async #refuseDrained(): Promise<void> {
    const closed = this.#reader?.closed?.then(() => true, ignore);
    if (!closed || this.#isBorrowed || returnedLoans.has(this.#stream)) return;
    // If the stream has ended, `closed` is one turn ahead of the other promise.
    if (!(await Promise.race([closed, Promise.resolve().then(ignore)]))) return;
    this.#unlock();
    if (wasRead(this.#stream))
      throw new ConsumedError({ state: "exhausted", itemsRead: 0 }, this.#caller, "unseen");
  }
}

/** Only for a stream that has ended, since a runtime may take over the stream that a `Response` is given. */
function wasRead(stream: object): boolean {
  if (typeof Response !== "function" || !(stream instanceof ReadableStream)) return false;
  try {
    unwatched(() => new Response(stream));
    return false;
  } catch {
    return true;
  }
}

/** The standard iterator is the same function as `values`. A subclass's own may give other items than `read()`. */
function hasOwnIterator(stream: WebStream<unknown>): boolean {
  return stream[Symbol.asyncIterator] !== undefined && stream[Symbol.asyncIterator] !== stream.values;
}

function readerOf<T>(stream: WebStream<T>, preventCancel: boolean): WebReader<T> {
  const iterator = hasOwnIterator(stream) ? stream[Symbol.asyncIterator]?.({ preventCancel }) : undefined;
  if (!iterator) return stream.getReader();
  return {
    read: () => iterator.next(),
    cancel: async (reason) => void (await iterator.return?.(reason)),
    releaseLock: ignore,
  };
}
