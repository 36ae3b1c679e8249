import { ConsumedError, type ConsumedReason, type Usage } from "../../protocol/errors/consumed-error.js";
import type { Found, Reader } from "../../protocol/reader.js";

const NOWHERE = -1;

/** `"strict"` refuses a `next()` after `done`. `"borrowed"` refuses nothing, and cannot be closed. */
export type GuardMode = "strict" | "borrowed" | undefined;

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

  readonly #label: string | undefined;
  readonly #sourceUsage: Usage;
  readonly #mode: GuardMode;
  #itemsRead = 0;
  #traversals = 0;
  #chainReads = 0;
  /** Where the last `iter()` call came. Another with no read between is the same traversal, or a probe. */
  #startedAt = NOWHERE;
  /** The end was found by hand, and the loop over "the rest" has yet to be told. */
  #owesDone = false;

  constructor(reader: Reader<T>, mode?: GuardMode) {
    this.reader = reader;
    this.#label = reader.source.label;
    this.#sourceUsage = reader.source.usage;
    this.#mode = mode;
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

  /** Starts a helper chain. It calls the result before each read, to notice if another chain took its items. */
  beginChain(): () => void {
    this.begin(true);
    let expected = this.#chainReads;
    return () => {
      if (this.#chainReads !== expected && this.#mode !== "borrowed") throw this.consumed();
      expected = ++this.#chainReads;
    };
  }

  /** A read has been asked for, though it may be answered much later. */
  asked(): void {
    this.#startedAt = NOWHERE;
  }

  poll(): Found {
    return this.state === undefined && this.reader.poll();
  }

  /** The result for what `poll` found. It is built in one place, which lets the compiler elide it. */
  result(found: boolean): IteratorResult<T, unknown> {
    let value;
    if (found === true) {
      value = this.reader.take();
      this.#itemsRead++;
    } else {
      value = this.#finish();
    }
    return { done: found !== true, value } as IteratorResult<T, unknown>;
  }

  /** Answers a read that was in flight when this iterator's own holder closed it. */
  resultAfterClose(): IteratorResult<T, unknown> {
    const { reader } = this;
    try {
      if (reader.poll()) return this.result(true);
    } catch {
      // A refusal no longer matters.
    }
    if (reader.source.usage.state === "failed") reader.source.end();
    if (this.#traversals > 1) throw this.consumed();
    return { done: true, value: undefined };
  }

  /** Whether a `throw()` goes on to the source, instead of closing this iterator. */
  takesThrow(): unknown {
    return !this.state && this.reader.source.takesThrow();
  }

  /** Closes the reader, unless this iterator is over already. */
  close(value: unknown): unknown {
    if (this.state) return undefined;
    this.#enter("closed");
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
    if (!this.state || this.state === "closed") return;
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

  #enter(state: Guard<T>["state"]): void {
    if (this.#mode !== "borrowed") this.state = state;
  }

  /** The value that goes with `done`, unless that would hide an error or a second use. */
  #finish(): unknown {
    this.refuseClosed();
    if (this.state === "exhausted") {
      if (!this.#owesDone && (this.#mode || this.#traversals > 1)) throw this.consumed();
      this.#owesDone = false;
      return undefined;
    }
    const { source } = this.reader;
    if (source.usage.state === "failed") this.#enter("failed");
    const value = source.end();
    this.#enter("exhausted");
    return value;
  }
}
