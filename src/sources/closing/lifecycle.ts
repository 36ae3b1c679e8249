import { ignore } from "../../ignore.js";
import type { AsyncOptions, Signal } from "../../types/options.js";
import { Readers } from "../readers.js";
import type { CloseTime } from "./close-time.js";
import { Closing, type AwaitedSource } from "./closing.js";
import { SOURCE_MOVES, StateMachine, type SourceEvent, type SourceState } from "./states.js";

/** What the input's `return()` gave, if it came to that. */
export type CloseResult<T = unknown> = IteratorResult<T, unknown> | undefined;

/** The promise that a source waits for. It waits for one at a time. */
export type Task = "making" | "reading" | "checking" | "cleaning-up";

/** The reading half of an async source, as closing sees it. */
export interface ClosableSource<T> {
  readonly task: Task | undefined;
  /** Whether there is an input that has not ended. */
  readonly holdsInput: boolean;
  /** It is `undefined` until the input is open, unless that is a stream. */
  readonly closeTime: CloseTime | undefined;
  /** Whether the clean-up of a stream may be held up by a read of its own. */
  readonly mayBeInRead: boolean;
  /** Closes the input, unless it has ended. It is called once. */
  closeInput(value: unknown, reason: unknown, pendingCalls: number): Promise<CloseResult<T>>;
}

/** Something besides the input that an abort has to free, such as a spool's file. */
export interface Resource {
  isHeld(): boolean;
  free(): void;
}

/** Takes an async source through the states of `SOURCE_MOVES`, from "open" to "closed" or "aborted". */
export class Lifecycle<T> extends StateMachine<SourceState, SourceEvent> implements AwaitedSource {
  readonly readers: Readers = new Readers(this);
  readonly closeTimeout: number;
  resource: Resource | undefined = undefined;
  private readonly source: ClosableSource<T>;
  private readonly signal: Signal | undefined;
  private isListening = false;
  private closers: Set<() => void> | undefined = undefined;
  /** The actions of `when` that are still to run, by their conditions. */
  private postponed: Map<() => boolean, () => void> | undefined = undefined;
  /** The input's own clean-up, and the move to "closed" that follows it. */
  private cleanUp: Promise<CloseResult<T>> | undefined = undefined;
  private finished: Promise<void> | undefined = undefined;

  constructor(source: ClosableSource<T>, { signal, closeTimeout = 1000 }: AsyncOptions = {}) {
    super(SOURCE_MOVES);
    this.source = source;
    this.signal = signal ?? undefined;
    this.closeTimeout = closeTimeout;
  }

  // The moves.

  /** The last reader has been closed. The input is stopped as soon as that takes nothing from a pending call. */
  close(
    value: unknown,
    reason: unknown,
    pendingCalls: number = this.readers.mostCalls,
  ): Promise<CloseResult<T>> {
    const mayStop = (): boolean => {
      const { closeTime } = this.source;
      return (
        this.readers.isEmpty || closeTime === "at-once" || (closeTime === "unknown" && pendingCalls <= 1)
      );
    };
    this.move("close");
    return new Promise((resolve) =>
      this.when(mayStop, () => resolve(this.stop(value, reason, pendingCalls))),
    );
  }

  /** Closes the input now. It settles as the clean-up did, once the pending calls have been answered too. */
  async stop(
    value?: unknown,
    reason?: unknown,
    pendingCalls: number = this.readers.mostCalls,
  ): Promise<CloseResult<T>> {
    if (this.move("stop")) {
      this.cleanUp = this.source.closeInput(value, reason, pendingCalls);
      this.finished = this.finish(this.cleanUp);
    }
    await this.finished;
    return this.cleanUp;
  }

  /** A check of an item has thrown. As in `for await`, its error follows the clean-up, and wins over that one's. */
  async stopForError(): Promise<void> {
    this.stop(undefined, undefined, 0).catch(ignore);
    this.cleanUp = this.cleanUp?.then(ignore, ignore);
    if (this.cleanUp) await new Closing(this, this.cleanUp).wait().catch(ignore);
  }

  /** A cache waits no longer for its input, and nor do its passes. */
  timeOut(): void {
    if (this.move("timeOut")) this.readers.wakeSoon();
  }

  private async finish(cleanUp: Promise<unknown>): Promise<void> {
    await cleanUp.catch(ignore);
    await this.until(() => this.isIdle);
    this.move("finish");
    this.review();
  }

  private readonly abort = (): void => {
    const isStopped = this.state !== "open" && this.state !== "draining";
    if (!this.move("abort")) return;
    // Whoever aborts has no way to hear of an error from closing.
    if (!isStopped) this.source.closeInput(undefined, this.signal?.reason, 0).catch(ignore);
    this.resource?.free();
    this.readers.wakeSoon();
    this.reviewWithClosers();
  };

  // What the moves wait for.

  /** Runs `action` as soon as `condition` holds. That may depend on the source's task, input and readers. */
  private when(condition: () => boolean, action: () => void): void {
    (this.postponed ??= new Map()).set(condition, action);
    this.review();
  }

  until(condition: () => boolean): Promise<void> {
    return new Promise((resolve) => this.when(condition, resolve));
  }

  /** Is called after any change to the source's task, input, readers or resource. */
  review(): void {
    if (this.postponed !== undefined) runPostponed(this.postponed);
    if (this.signal !== undefined) this.listenWhileNeeded(this.signal);
  }

  /** Like `review`, after a change that can end a closer's wait. */
  reviewWithClosers(): void {
    this.closers?.forEach((closer) => closer());
    this.review();
  }

  private get isIdle(): boolean {
    return this.source.task === undefined && this.readers.isEmpty;
  }

  get mayGetStuck(): boolean {
    return !this.isIdle || this.source.mayBeInRead;
  }

  get isStuck(): boolean {
    return this.source.task === "cleaning-up" ? this.source.mayBeInRead : this.mayGetStuck;
  }

  addCloser(closer: () => void): void {
    (this.closers ??= new Set()).add(closer);
    this.review();
  }

  removeCloser(closer: () => void): boolean {
    const wasThere = this.closers?.delete(closer) === true;
    this.review();
    return wasThere;
  }

  // The signal.

  /** It also notices an abort that came while there was no listener. */
  findAbort(): Signal | undefined {
    if (!this.signal?.aborted) return undefined;
    this.abort();
    return this.signal;
  }

  /** A listener keeps the source in memory, so there is one only while an abort has something to do. */
  private listenWhileNeeded(signal: Signal): void {
    const { state } = this;
    const isHeld = state === "open" ? this.source.holdsInput : state !== "closed";
    const isAwaited = !this.readers.isEmpty || Boolean(this.closers?.size);
    const isNeeded = state !== "aborted" && (isHeld || isAwaited || this.resource?.isHeld() === true);
    if (isNeeded === this.isListening) return;
    this.isListening = isNeeded;
    if (!isNeeded) signal.removeEventListener("abort", this.abort);
    else if (signal.aborted) this.abort();
    else signal.addEventListener("abort", this.abort);
  }
}

/** An action may cause another review, so each is taken out before it runs. */
function runPostponed(postponed: Map<() => boolean, () => void>): void {
  for (const [condition, action] of postponed) if (condition() && postponed.delete(condition)) action();
}
