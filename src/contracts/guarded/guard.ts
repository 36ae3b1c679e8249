import { ConsumedError, type ConsumedReason, type Usage } from "../../protocol/errors/consumed-error.js";
import type { Found, Reader } from "../../protocol/reader.js";

export interface GuardMode {
  /** Refuse a `next()` after `done`. */
  readonly strict?: boolean | undefined;
  /** Refuse nothing, and never stay closed. */
  readonly borrowed?: boolean;
}

/**
 * The bookkeeping of a guarded one-shot: which reads are a second use.
 *
 * Since `iter(x) === x`, all that it sees of a traversal is its start. So it counts starts: once the end
 * has been handed out, one traversal that asks again is harmless, and with two, one was robbed.
 */
export class Guard<T> {
  /** Dropped on release, so that a closed iterator keeps nothing alive. */
  declare reader: Reader<T>;
  /** `undefined` while there may be more to read. */
  state: Exclude<ConsumedReason, "in-use"> | undefined;
  itemsRead = 0;

  protected traversals = 0;
  /** Where the last `iter()` call came. Another with no read between is the same traversal, or a probe. */
  protected startedAt: number | undefined;

  declare private readonly label: string | undefined;
  declare private readonly usage: Usage;
  declare private readonly mode: GuardMode;
  #chainReads = 0;
  /** The end was found by hand, and the loop over "the rest" has yet to be told. */
  #owesDone = false;

  constructor(reader: Reader<T>, mode: GuardMode = {}) {
    this.reader = reader;
    this.label = reader.source.label;
    this.usage = reader.source.usage;
    this.mode = mode;
  }

  /** A loop starts. */
  begin(): void {
    this.refuseSpent();
    if (this.startedAt !== this.itemsRead && this.traversals++ === 0) {
      this.#owesDone = this.state === "exhausted";
      this.reader.source.trace();
    }
    this.startedAt = this.itemsRead;
  }

  /** A helper chain starts. It calls the result before each read, to notice if another chain took its items. */
  beginChain(): () => void {
    this.begin();
    this.startedAt = undefined;
    let expected = this.#chainReads;
    return () => {
      if (this.#chainReads !== expected && !this.mode.borrowed) throw this.consumed();
      expected = ++this.#chainReads;
    };
  }

  poll(): Found {
    return this.state === undefined && this.reader.poll();
  }

  /** Pulls a sync source until there is an answer. */
  settle(found: Found): boolean {
    while ((found ??= this.poll()) === undefined) this.reader.source.pull();
    return found;
  }

  takeItem(): T {
    const item = this.reader.takeItem();
    this.itemsRead++;
    return item;
  }

  /** In this order the result has the engine's own shape, and a promise need not look for its `then`. */
  result(found: boolean): IteratorResult<T, unknown> {
    return { value: found ? this.takeItem() : this.finish(), done: !found } as IteratorResult<T, unknown>;
  }

  /** Runs a cursor's call. With `until`, it lets that call be written once for both twins. */
  inTurn(task: () => unknown): unknown {
    return task();
  }

  /** Pulls until `attempt` has an answer, and passes that to `then`. */
  until<A>(attempt: () => A | undefined, then: (answer: A) => unknown): unknown {
    this.refuseClosed();
    let answer;
    while ((answer = attempt()) === undefined) void this.reader.pull();
    return then(answer);
  }

  /** Whether a `throw()` goes on to the source, instead of closing this iterator. */
  takesThrow(): unknown {
    return !this.state && this.reader.source.takesThrow();
  }

  /** Closes the reader, unless this iterator is over already. */
  close(value: unknown): unknown {
    if (this.state) return undefined;
    this.#enter("closed");
    try {
      return this.reader.close(value);
    } finally {
      this.release();
    }
  }

  /** A cursor has moved back, so it may be traversed anew. */
  revive(): void {
    if (!this.state || this.state === "closed") return;
    this.state = this.startedAt = undefined;
    this.traversals = 0;
    this.#owesDone = false;
  }

  /** How it was used, if a new traversal would be a second one. */
  spent(): Usage | undefined {
    const fresh = this.state === "exhausted" ? this.traversals === 0 || this.#owesDone : !this.state;
    return fresh ? undefined : this.#usage();
  }

  refuseSpent(): void {
    if (this.spent()) throw this.consumed();
  }

  refuseClosed(): void {
    if (this.state === "closed") throw this.consumed();
  }

  protected release(): void {
    if (this.state !== "closed") return;
    (this.reader as Reader<T> | undefined)?.release?.();
    this.reader = undefined!;
  }

  protected consumed(): ConsumedError {
    return new ConsumedError(this.#usage(), this.label);
  }

  #usage(): Usage {
    return { ...this.usage, state: this.state ?? "in-use", itemsRead: this.itemsRead };
  }

  #enter(state: Guard<T>["state"]): void {
    if (!this.mode.borrowed) this.state = state;
  }

  /** The value that goes with `done`, unless that would hide an error or a second use. */
  finish(): unknown {
    this.refuseClosed();
    if (this.state === "exhausted") {
      if (!this.#owesDone && (this.mode.strict || this.traversals > 1)) throw this.consumed();
      this.#owesDone = false;
      return undefined;
    }
    const { source } = this.reader;
    if (source.usage.state === "failed") this.#enter("failed");
    const value = source.ending();
    this.#enter("exhausted");
    return value;
  }
}
