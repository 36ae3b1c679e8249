import { ConsumedError, type ConsumedReason, type Situation, type Usage } from "../errors/consumed-error.js";
import { isEnd, type End } from "../sources/markers.js";
import type { Source } from "../sources/source.js";
import { captureTrace, type Frame } from "./trace.js";

export interface TrackerOptions {
  /** Refuse a `next()` after `done`. */
  readonly strict?: boolean | undefined;
  /** Record where the first traversal began. */
  readonly trace?: boolean | undefined;
  /** Hand out the source's return value with `done`. */
  readonly forwardsReturnValue?: boolean;
  /** Refuse nothing, and never stay closed. */
  readonly isBorrowed?: boolean;
}

/**
 * The bookkeeping of a guarded one-shot: which reads are a second use.
 *
 * An iterator is its own iterable, so all that shows of a traversal is its start, and this counts starts. One
 * traversal may ask again after the end. If two loops started and one reached the end, the other missed items.
 */
export class ReuseTracker {
  readonly source: Source;
  readonly options: TrackerOptions;
  /** Whether there is no more to read. It is `state !== "in-use"`, in the form that is fastest to check. */
  isOver = false;
  state: ConsumedReason = "in-use";
  itemsRead = 0;
  /** Nothing has recorded the first traversal yet, and something should. */
  needsTrace: boolean;

  private traversals = 0;
  /** Where the last traversal started. Another start with no read between is the same one, or a probe. */
  private startedAt: number | undefined = undefined;
  private chainReads = 0;
  /** `next()` found the end by hand, and the loop over "the rest" has yet to be told. */
  private isEndUntold = false;

  constructor(source: Source, options: TrackerOptions = {}) {
    this.source = source;
    this.options = options;
    this.needsTrace = options.trace === true;
  }

  /** A loop starts. */
  startTraversal(): void {
    this.refuseSpent();
    if (this.startedAt !== this.itemsRead && this.traversals++ === 0) {
      this.isEndUntold = this.state === "exhausted";
    }
    this.startedAt = this.itemsRead;
  }

  /** A helper chain starts. It calls the result before each read, to notice if another chain took its items. */
  startChain(entry: Frame): () => void {
    this.startTraversal();
    if (this.needsTrace) this.recordTrace(entry);
    this.noteRead();
    let expected = this.chainReads;
    return () => {
      if (this.chainReads !== expected && !this.options.isBorrowed) throw this.error("shared");
      expected = ++this.chainReads;
    };
  }

  /** A read has been asked for, so the next start is a new traversal even if no item has come yet. */
  noteRead(): void {
    this.startedAt = undefined;
  }

  /** `entry` is the method that the user called. Each frame between it and this call adds to the price. */
  recordTrace(entry: Frame): void {
    this.needsTrace = false;
    this.source.usage.trace = captureTrace(entry);
  }

  /** What `next()` gives for an item or the end. It throws where `done` would hide an error or a second use. */
  toResult<T, Return>(item: T | End): IteratorResult<T, Return> {
    const done = isEnd(item);
    if (!done) this.itemsRead++;
    // One literal for both cases lets the engine leave it out of an inlined loop. The compiler cannot follow that.
    return { value: done ? this.finish() : item, done } as IteratorResult<T, Return>;
  }

  /** Answers a read that was pending when this iterator's own holder closed it, and that got no item. */
  resultAfterClose<Return>(): IteratorReturnResult<Return> {
    const { source, options } = this;
    if (source.usage.state === "failed") source.throwUnlessExhausted();
    if (this.traversals > 1) throw this.error("cut-short");
    // There is a return value only if this read found the true end. A generator's own type does not say so either.
    return {
      value: (options.forwardsReturnValue ? source.takeReturnValue() : undefined) as Return,
      done: true,
    };
  }

  close(entry: Frame): void {
    if (this.needsTrace) this.recordTrace(entry);
    this.enter("closed");
  }

  /** A cursor has moved back, so it may be traversed anew. */
  revive(): void {
    if (!this.isOver || this.state === "closed") return;
    this.enter("in-use");
    this.startedAt = undefined;
    this.traversals = 0;
    this.isEndUntold = false;
  }

  /** How it was used, if a new traversal would be a second one. */
  findSpent(): Usage | undefined {
    const isFresh = this.state === "exhausted" ? this.traversals === 0 || this.isEndUntold : !this.isOver;
    return isFresh ? undefined : this.usage();
  }

  refuseSpent(): void {
    if (this.findSpent()) throw this.error();
  }

  refuseClosed(situation?: Situation): void {
    if (this.isOver && this.state === "closed") throw this.error(situation);
  }

  reentryError(): ConsumedError {
    return this.error("re-entered");
  }

  /** The value that goes with `done`. */
  private finish(): unknown {
    this.refuseClosed();
    const { source, options } = this;
    if (this.state === "exhausted") {
      if (!this.isEndUntold && this.traversals > 1) throw this.error("shared");
      if (!this.isEndUntold && options.strict) throw this.error("strict");
      this.isEndUntold = false;
      return undefined;
    }
    if (source.usage.state === "failed") this.enter("failed");
    source.throwUnlessExhausted();
    this.enter("exhausted");
    if (options.isBorrowed) source.forgetEnd();
    return options.forwardsReturnValue ? source.takeReturnValue() : undefined;
  }

  private enter(state: ConsumedReason): void {
    if (this.options.isBorrowed) return;
    this.state = state;
    this.isOver = state !== "in-use";
  }

  private usage(): Usage {
    return { state: this.state, itemsRead: this.itemsRead, trace: this.source.usage.trace };
  }

  private error(situation?: Situation): ConsumedError {
    return new ConsumedError(this.usage(), this.source.caller, situation);
  }
}
