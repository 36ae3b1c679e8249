import type { ConsumedReason } from "../errors/consumed-error.js";
import { ignore } from "../ignore.js";
import type { NodeStream } from "../stream-shapes.js";
import { doneResult, type Adapter } from "./adapter.js";
import {
  afterPendingJobs,
  destroy,
  isServerRequest,
  takeHeldChunks,
  watchCleanUp,
} from "./node-stream-close.js";
import { errorOf, hasEnded, isBroken, isNodesOwn, wasRead } from "./node-stream-state.js";
import { prematureCloseError, watchErrors, type ErrorLog } from "./stream-errors.js";

type Result<T> = IteratorResult<T, unknown>;

/** What a stream had for its pending reads when it was closed. */
interface Remains<T> {
  readonly chunks: T[];
  readonly failure: ErrorLog["first"];
}

/** Reads Node's own streams and their userland relatives: readable-stream, minipass and streamx. */
export class NodeStreamAdapter<T> implements Adapter<T> {
  readonly closeTime = "at-once";
  readonly #stream: NodeStream<T>;
  readonly #isBorrowed: boolean;
  #iterator: AsyncIterator<T, unknown> | undefined;
  #isWatched = false;
  #pendingReads = 0;
  /** The newest of the pending reads. The iterators of some streams cannot take two at once. */
  #lastRead: Promise<Result<T>> | undefined;
  /** Ends the read in flight, which the iterators of some streams leave pending when they are destroyed. */
  #endRead: ((result: Result<T>) => void) | undefined;
  /** It is set by the close. */
  #remains: Remains<T> | undefined;

  constructor(stream: NodeStream<T>, isBorrowed: boolean) {
    this.#stream = stream;
    this.#isBorrowed = isBorrowed;
  }

  findEnding(): ConsumedReason | undefined {
    const stream = this.#stream;
    if (hasEnded(stream)) return wasRead(stream) ? "exhausted" : undefined;
    // A stream that broke gives its own error to the first read, and that says more than CONSUMED.
    // A userland stream emits that error a moment after it is destroyed, and the read waits for it.
    const mayYetFail = this.#isWatched && !isNodesOwn(stream);
    return stream.destroyed && !errorOf(stream) && !mayYetFail ? "closed" : undefined;
  }

  watch(): void {
    this.#isWatched = true;
    watchErrors(this.#stream);
  }

  open(): NodeStream<T> {
    const stream = this.#stream;
    this.#iterator ??=
      this.#isBorrowed && stream.iterator
        ? stream.iterator({ destroyOnReturn: false })
        : stream[Symbol.asyncIterator]();
    return stream;
  }

  /** A stream reads ahead, and one that is made from a generator cannot finish its clean-up until that read ends. */
  get mayBeInRead(): boolean {
    return this.#remains !== undefined && this.#stream._readableState?.reading !== false;
  }

  read(): Promise<Result<T>> {
    const read = (): Promise<Result<T>> => this.#readInTurn();
    this.#pendingReads++;
    return (this.#lastRead = this.#lastRead?.then(read, read) ?? read());
  }

  async close(): Promise<undefined> {
    const stream = this.#stream;
    const failure = errorOf(stream);
    this.#remains = { chunks: takeHeldChunks(stream, this.#pendingReads), failure };
    // Node itself discards the unread body of a request, once that has been answered.
    if (!this.#iterator && isServerRequest(stream)) return;

    const waitForCleanUp = watchCleanUp(stream);
    const returned = Promise.resolve(this.#iterator?.return?.()).catch(ignore);
    // An iterator answers return() only after the read in flight, and a userland one only after a "close" event.
    if (this.#iterator && isNodesOwn(stream) && this.#pendingReads === 0) await returned;
    destroy(stream);
    // A chunk that the iterator has already taken reaches its read first.
    await afterPendingJobs();
    this.#endRead?.(doneResult());
    await waitForCleanUp();
  }

  /** Returning from a userland stream's iterator would destroy the stream, so that iterator is kept. */
  async release(): Promise<void> {
    const iterator = this.#iterator;
    if (!this.#stream.iterator) return;
    this.#iterator = undefined;
    await iterator?.return?.();
  }

  async #readInTurn(): Promise<Result<T>> {
    try {
      const result = this.#remains ? doneResult() : await this.#readUntilEnded();
      if (!result.done || !this.#remains) return result;
    } catch (error) {
      // A stream answers our own close with an error, which is not the source's.
      if (!this.#remains) {
        if (!this.#isBorrowed && !isServerRequest(this.#stream)) destroy(this.#stream);
        throw error;
      }
    } finally {
      this.#endRead = undefined;
      if (--this.#pendingReads === 0) this.#lastRead = undefined;
    }
    const { chunks, failure } = this.#remains;
    for (const value of chunks.splice(0, 1)) return { value, done: false };
    if (failure) throw failure.error;
    return doneResult();
  }

  #readUntilEnded(): Promise<Result<T>> {
    return new Promise((resolve, reject) => {
      this.#endRead = resolve;
      this.#readChunk().then(resolve, reject);
    });
  }

  /** The iterators of some streams hang, or end as if all was well, when the stream breaks between two reads. */
  async #readChunk(): Promise<Result<T>> {
    const stream = this.#stream;
    if (!isBroken(stream)) {
      const result = (await this.#iterator?.next()) ?? doneResult();
      if (!result.done || isNodesOwn(stream)) return result;
      // minipass can send its last chunk along with `done`.
      if (stream.emittedEnd !== undefined && result.value !== undefined) return { value: result.value as T };
      if (!isBroken(stream)) return result;
    }
    // readable-stream 3 emits its error a moment after it is destroyed.
    if (!errorOf(stream)) await afterPendingJobs();
    throw (errorOf(stream) ?? { error: prematureCloseError() }).error;
  }
}
