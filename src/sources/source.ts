import type { Caller } from "../errors/caller.js";
import { ConsumedError, type ConsumedReason, type Situation, type Usage } from "../errors/consumed-error.js";
import { isIterationError } from "../errors/is-iteration-error.js";
import { brandOf, hasMethod } from "../shapes.js";
import { isStream } from "../stream-shapes.js";
import { unwatched } from "./detector.js";
import { findSpent, remember, SPENT } from "./spent.js";

/**
 * A wrapper's hold on the user's input: opened at the first read, closed at most once, with its ending kept for
 * every reader. This is the bookkeeping. `SyncSource` and `AsyncSource` add the reading.
 */
export abstract class Source {
  readonly caller: Caller;
  readonly usage: Usage = { state: "in-use", itemsRead: 0 };
  isOver = false;
  /** The user's code is running under a read, so another read would be a re-entry. */
  isBusy = false;
  /** Lets an input be opened although this earlier use of it is on record. */
  mayReopen: ((earlier: Usage) => boolean) | undefined = undefined;
  #error: unknown;
  #returnValue: unknown;

  constructor(caller: Caller) {
    this.caller = caller;
  }

  /** For a reader that met `END`: throws unless that was the true end of the items. */
  throwUnlessExhausted(): void {
    if (this.usage.state === "failed") throw this.#error;
    if (this.usage.state === "closed") throw new ConsumedError(this.usage, this.caller, "cut-short");
  }

  /** What the iterator returned at its end. As with a generator, it is handed out once. */
  takeReturnValue(): unknown {
    const value = this.#returnValue;
    this.#returnValue = undefined;
    return value;
  }

  /** Lets a borrowed iterator be asked again after its end, because a cursor can be revived. */
  forgetEnd(): void {
    if (this.usage.state !== "exhausted") return;
    this.usage.state = "in-use";
    this.isOver = false;
  }

  reentryError(): ConsumedError {
    return new ConsumedError({ ...this.usage, state: "in-use" }, this.caller, "re-entered");
  }

  protected end(state: Exclude<ConsumedReason, "in-use">): void {
    this.usage.state = state;
    this.isOver = true;
  }

  protected exhaust(returnValue: unknown): void {
    // An end that comes after close() may have been caused by it, so it proves nothing.
    if (this.isOver) return;
    this.#returnValue = returnValue;
    this.end("exhausted");
  }

  protected fail(error: unknown): void {
    this.#error = error;
    this.end("failed");
  }

  /** One of our own one-shots can go on after `BUFFER_LIMIT`, and so can whatever wraps it. */
  protected canGoOnAfter(error: unknown, iterator: unknown): boolean {
    return isIterationError(error, "BUFFER_LIMIT") && hasMethod(iterator, SPENT);
  }

  protected refuseSpent(input: unknown, situation?: Situation): void {
    const earlier = findSpent(input);
    if (earlier && !this.mayReopen?.(earlier)) throw new ConsumedError(earlier, this.caller, situation);
  }

  /** An input that is opened again with `mayReopen` is checked by its wrapper, so the detector need not report it. */
  protected openInput<Opened>(input: unknown, open: () => Opened): Opened {
    return this.mayReopen && findSpent(input) ? unwatched(open) : open();
  }

  /** Puts on record whatever reading `input` through `iterator` uses up. */
  protected claim(input: unknown, iterator: unknown, situation?: Situation): void {
    const brand = brandOf(input);
    if (brand === "many") return;
    if (iterator !== input) {
      this.refuseSpent(iterator, situation);
      if (brand === "one" || isStream(input)) remember(input, this.usage);
    }
    remember(iterator, this.usage);
  }

  /** Claims an input that was never opened, in order to close it. That fails if another wrapper has it. */
  protected claimToClose(input: unknown): boolean {
    if (brandOf(input) === "many" || findSpent(input)) return false;
    remember(input, this.usage);
    return true;
  }
}
