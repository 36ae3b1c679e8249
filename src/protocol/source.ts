import { ConsumedError, type ConsumedReason, type Usage } from "./errors/consumed-error.js";
import { isIterationError } from "./errors/is-iteration-error.js";
import { NotIterableError } from "./errors/not-iterable-error.js";
import { checkInput, open, type RawIterator } from "./open.js";
import type { LabelOptions } from "./options.js";
import { brandOf, hasMethod, isThenable } from "./shapes.js";
import { findSpent, remember, SPENT } from "./spent.js";
import { isStream, watchStream, type Stream } from "./streams.js";

/** Receives what a source yields. If `accept` throws, the source is closed and fails with that error. */
export interface Sink<T> {
  /** Only the sink of an async source may return a promise. */
  accept(item: T, index: number): void | PromiseLike<void>;
  /** The source has ended. Throwing turns that end into a failure. */
  finish?(count: number): void;
}

/** Stands in for the sink during one sync pull, and returns the item if it is to be handed over at once. */
export interface Claimant {
  claim(item: unknown, index: number): unknown;
}

/** Runs as soon as an async pull is over, with the refusal if there was one, and gives the pull its result. */
export type Resume = (refusal?: unknown) => unknown;

export interface SourceOptions extends LabelOptions {
  /** Record where the first traversal began. */
  readonly trace?: boolean | undefined;
  /** Carry the rest of the generator protocol: `throw()` and the return value. */
  readonly forwards?: boolean;
  /** The value is a function, which the first read calls to get the real one. */
  readonly factory?: boolean;
  /** Lets a value that is on record as spent be opened all the same. */
  readonly excuse?: (earlier: Usage) => boolean;
}

/**
 * A wrapper's hold on the user's value: opened at the first pull, closed at most once, with its ending
 * kept for every reader. The two subclasses add only the pull.
 */
export abstract class Source<T> {
  readonly usage: Usage = { state: "in-use", itemsRead: 0 };
  declare readonly label: string | undefined;
  /** Set by the wrapper before the first pull. */
  declare sink: Sink<T>;
  /** `false` once the source is over. Until then it is unknown, which makes it the poll of an empty reader. */
  more: false | undefined;
  /** What the source threw, or returned. */
  outcome: unknown;
  /** Who started an async source's one read in flight. Every reader that needs the next item waits for it. */
  reading: Resume | undefined;
  /** The user's code is running under a pull, so another pull would be a re-entry. */
  running = false;
  /** A read may wait without end, as on an idle stream, so a close does not wait for queued reads. */
  stalls: boolean | undefined;

  protected given: unknown;
  protected factory: (() => unknown) | undefined;
  protected opened: RawIterator | undefined;
  declare private readonly async: boolean;
  declare private readonly options: SourceOptions;
  #woken: Promise<void> | undefined;
  #wake: (() => void) | undefined;

  constructor(value: unknown, options: SourceOptions, async: boolean) {
    this.label = options.label;
    this.options = options;
    this.async = async;
    if (options.factory) this.factory = value as () => unknown;
    else this.adopt(value);
  }

  /**
   * Reads one result. An item goes to the sink, and an ending is kept for `ending()`. It fails only with
   * a refusal that leaves the source usable.
   */
  abstract pull(argument?: unknown, then?: Claimant | Resume): unknown;

  /** Closes the source unless it has ended, and gives back what its `return()` gave. */
  abstract close(value?: unknown): unknown;

  /** What a reader gets past the last item: the return value, or an error. */
  ending(): unknown {
    const { usage } = this;
    if (usage.state === "failed") throw this.outcome;
    if (usage.state === "closed") throw new ConsumedError(usage, this.label);
    return this.outcome;
  }

  /** Settles when it is worth polling again: a read in flight is over, or a reader has made room. */
  wait(): Promise<void> {
    return (this.#woken ??= new Promise((resolve) => (this.#wake = resolve)));
  }

  wake(): void {
    if (!this.#wake) return;
    this.#wake();
    this.#wake = this.#woken = undefined;
  }

  /** Records the caller as the first traversal. */
  trace(): void {
    if (this.options.trace) this.usage.trace = new Error("First pass");
  }

  /** Whether there is an iterator that a `throw()` can be forwarded to. */
  takesThrow(): boolean | undefined {
    return this.options.forwards && hasMethod(this.opened ?? this.given, "throw");
  }

  /** Makes the next pull call the iterator's `throw()`, which keeps that case out of the hot path. */
  throwNext(): void {
    const iterator = this.opened ?? this.open();
    this.opened = { next: (error) => (this.opened = iterator).throw!(error) };
  }

  protected adopt(value: unknown): void {
    this.factory = undefined;
    checkInput(value, this.async, this.label);
    this.#refuseSpent(value);
    this.given = value;
    this.stalls = isStream(value);
    if (this.stalls) watchStream(value as Stream);
  }

  protected open(): RawIterator {
    const { given: value, usage } = this;
    // Another wrapper may have started on it since this one was made.
    this.#refuseSpent(value);
    const iterator = open(value, this.async);
    if (!hasMethod(iterator, "next")) throw new NotIterableError(undefined, this.label);

    const brand = brandOf(value);
    if (brand !== "many") {
      if (iterator !== value) this.#refuseSpent(iterator);
      remember(iterator, usage);
      if (brand === "one" || isStream(value)) remember(value as object, usage);
    }
    if (!usage.trace) this.trace();
    return (this.opened = iterator);
  }

  /** Checks a result whose `done` is not plain `false`, and keeps it if it is the end. */
  protected ends(result: IteratorResult<T, unknown>): boolean | undefined {
    if (isThenable(result)) throw new NotIterableError({ [Symbol.asyncIterator]() {} }, this.label);
    if (Object(result) !== result) throw new TypeError("next() must return an object.");

    // An end that comes after close() may have been caused by it, so it proves nothing.
    if (result.done && this.more !== false) {
      this.#stop("exhausted");
      if (this.options.forwards) this.outcome = result.value;
      this.sink.finish?.(this.usage.itemsRead);
    }
    return result.done;
  }

  /** Keeps an error of the iterator itself, unless it is only a refusal, which it returns. */
  protected threw(error: unknown): unknown {
    // One of our own readers can go on after BUFFER_LIMIT, and so can whatever wraps it.
    return isIterationError(error, "BUFFER_LIMIT") && hasMethod(this.opened, SPENT)
      ? error
      : this.fail(error);
  }

  protected fail(error: unknown): void {
    this.#stop("failed");
    this.outcome = error;
  }

  /** Marks the source closed, and returns the iterator or stream to close if that falls to this wrapper. */
  protected shut(): RawIterator | undefined {
    const { given: value, usage } = this;
    if (this.more === false) return undefined;
    this.#stop("closed");
    if (!usage.trace) this.trace();
    if (this.opened) return this.opened;

    const closable = isStream(value) || (hasMethod(value, "next") && hasMethod(value, "return"));
    if (!closable || brandOf(value) === "many" || findSpent(value)) return undefined;
    remember(value as object, usage);
    return value as RawIterator;
  }

  protected reentered(): ConsumedError {
    return new ConsumedError({ ...this.usage, state: "in-use" }, this.label);
  }

  #stop(state: ConsumedReason): void {
    this.usage.state = state;
    this.more = false;
  }

  #refuseSpent(value: unknown): void {
    const earlier = findSpent(value);
    if (earlier && !this.options.excuse?.(earlier)) throw new ConsumedError(earlier, this.label);
  }
}
