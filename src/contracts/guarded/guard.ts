import { ConsumedError, type ConsumedReason, type Usage } from "../../protocol/errors/consumed-error.js";
import type { Reader } from "../../protocol/reader.js";

const NOWHERE = -1;

/**
 * The bookkeeping of a guarded one-shot, sync or async: which reads are a second use.
 *
 * Since `iter(x) === x`, all that it sees of a traversal is its start. So it counts starts: once the end
 * has been handed out, one traversal that asks again is harmless, and with two, one was robbed.
 */
export class Guard<T> {
  /** Dropped on release, so that a closed iterator keeps nothing alive. */
  reader: Reader<T>;
  /** `undefined` while there may be more to read. */
  state: Exclude<ConsumedReason, "in-use"> | undefined;
  /** How many reads helper chains have made, by which each chain notices the others. */
  chainReads = 0;

  readonly #label: string | undefined;
  readonly #sourceUsage: Usage;
  readonly #strict: boolean;
  #itemsRead = 0;
  #traversals = 0;
  /** Where the last `iter()` call came. Another with no read between is the same traversal, or a probe. */
  #startedAt = NOWHERE;
  /** The end was found by hand, and the loop over "the rest" has yet to be told. */
  #owesDone = false;

  constructor(reader: Reader<T>, strict = false) {
    this.reader = reader;
    this.#label = reader.source.label;
    this.#sourceUsage = reader.source.usage;
    this.#strict = strict;
  }

  /** A loop or a helper chain starts. */
  begin(helper: boolean): void {
    this.refuseSpent();
    if (this.#startedAt !== this.#itemsRead && this.#traversals++ === 0) {
      this.#owesDone = this.state === "exhausted";
      this.reader.source.trace();
    }
    this.#startedAt = helper ? NOWHERE : this.#itemsRead;
  }

  countChainRead(): number {
    return ++this.chainReads;
  }

  /** A read has been asked for, though it may be answered much later. */
  asked(): void {
    this.#startedAt = NOWHERE;
  }

  /** The next result, or `undefined` if the reader must pull first. */
  poll(): IteratorResult<T, unknown> | undefined {
    if (this.state !== undefined) return this.#afterEnd();
    let result;
    try {
      result = this.reader.poll();
    } catch (error) {
      const { usage, error: sourceError } = this.reader.source;
      if (usage.state === "failed" && Object.is(error, sourceError)) this.state = "failed";
      throw error;
    }
    if (result === undefined) return result;
    if (result.done) this.state = "exhausted";
    else this.#itemsRead++;
    return result;
  }

  /** Answers a read that was in flight when this iterator's own holder closed it. */
  pollAfterClose(): IteratorResult<T, unknown> {
    try {
      const result = this.reader.poll();
      if (result) return result;
    } catch (error) {
      if (this.reader.source.usage.state === "failed") throw error;
    }
    if (this.#traversals > 1) throw this.consumed();
    return { done: true, value: undefined };
  }

  /** Closes the reader, unless this iterator is over already. */
  close(value: unknown): unknown {
    if (this.state !== undefined) return undefined;
    this.state = "closed";
    return this.reader.close(value);
  }

  /** To be called after `close`, once no read is in flight. */
  release(): void {
    if (this.state !== "closed") return;
    (this.reader as Reader<T> | undefined)?.release?.();
    this.reader = undefined!;
  }

  /** A cursor has moved back, so it may be traversed anew. */
  revive(): void {
    if (this.state === undefined || this.state === "closed") return;
    this.state = undefined;
    this.#traversals = 0;
    this.#startedAt = NOWHERE;
    this.#owesDone = false;
  }

  /** How it was used, if a new traversal would be a second one. */
  spent(): Usage | undefined {
    const fresh = this.state === "exhausted" ? this.#traversals === 0 || this.#owesDone : !this.state;
    return fresh ? undefined : this.#usage();
  }

  refuseSpent(): void {
    if (this.spent()) throw this.consumed();
  }

  refuseClosed(): void {
    if (this.state === "closed") throw this.consumed();
  }

  consumed(): ConsumedError {
    return new ConsumedError(this.#usage(), this.#label);
  }

  #usage(): Usage {
    return { state: this.state ?? "in-use", itemsRead: this.#itemsRead, trace: this.#sourceUsage.trace };
  }

  #afterEnd(): IteratorResult<T, unknown> {
    if (this.state === "failed") throw this.reader.source.error;
    const secondUse = !this.#owesDone && (this.#strict || this.#traversals > 1);
    if (this.state === "closed" || secondUse) throw this.consumed();
    this.#owesDone = false;
    return { done: true, value: undefined };
  }
}
