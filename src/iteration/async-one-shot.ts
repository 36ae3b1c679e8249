import type { Usage } from "../errors/consumed-error.js";
import { ignore } from "../ignore.js";
import { isAsyncIterable } from "../shapes.js";
import { AsyncSource } from "../sources/async-source.js";
import { CLOSE_TIME, type CloseTime } from "../sources/closing/close-time.js";
import { Closing } from "../sources/closing/closing.js";
import type { CloseResult } from "../sources/closing/lifecycle.js";
import { ITERATOR_MOVES, StateMachine } from "../sources/closing/states.js";
import { END, isEnd, isPending, type End, type Pending } from "../sources/markers.js";
import { SPENT } from "../sources/spent.js";
import type { AsyncGuarded } from "../types/guarded.js";
import { CallQueue, type Attempt } from "./call-queue.js";
import { withGuardedHelpers, type HelperHost } from "./helpers.js";
import { ReuseTracker, type TrackerOptions } from "./reuse-tracker.js";
import { closeResult } from "./sync-one-shot.js";
import type { Frame } from "./trace.js";
import { baseClass, disposeKey, refusalsOfText, type Described, type Description } from "./wrapper-base.js";

type Base = new () => AsyncDisposable & { readonly "~passes": "one" };

function createBase(): Base {
  return baseClass(
    "AsyncGuarded",
    withGuardedHelpers(async function* () {}),
    {
      "~passes": "one",
      [SPENT](this: AsyncOneShot<unknown>) {
        return this.findSpent();
      },
      [CLOSE_TIME](this: AsyncOneShot<unknown>) {
        return this.findCloseTime();
      },
      async [disposeKey("asyncDispose")](this: AsyncOneShot<unknown>) {
        await this.return();
      },
      ...refusalsOfText(),
    },
  );
}

const AsyncIteratorBase: Base = /* @__PURE__ */ createBase();

/** All of an async guarded one-shot but where its items come from: the order of calls, and `ITERATOR_MOVES`. */
export abstract class AsyncOneShot<T, Return = undefined, Next = unknown>
  extends AsyncIteratorBase
  implements AsyncGuarded<T, Return, Next>, Described, HelperHost
{
  readonly #source: AsyncSource<unknown>;
  readonly #tracker: ReuseTracker;
  readonly #calls: CallQueue;
  readonly #machine = new StateMachine(ITERATOR_MOVES);
  #closing: Closing<CloseResult> | undefined;
  // Made once, because a new closure for each read is slow.
  readonly #readBeforeClose: Attempt<IteratorResult<T, Return>> = (argument) => this.readResult(argument);
  readonly #readAfterClose: Attempt<IteratorResult<T, Return>> = () => {
    this.#source.throwIfAborted();
    return this.#tracker.toResult<T, Return>(END);
  };

  constructor(source: AsyncSource<unknown>, tracker: ReuseTracker = new ReuseTracker(source)) {
    super();
    this.#source = source;
    this.#tracker = tracker;
    this.#calls = new CallQueue(source);
  }

  /** The next item, from a buffer or else from the source. No method here may share a name with a helper. */
  protected abstract nextItem(argument: unknown): T | End | Pending;

  /** This iterator takes no further call. If no other reader does, this closes the source. */
  protected release(value: unknown, reason: unknown): Promise<CloseResult> | undefined {
    return this.#source.lifecycle.close(value, reason);
  }

  /** Follows `release` once no call is pending. */
  protected dropItems(): void {}

  /** Whether an item that this iterator does not wait for is still there for another pass. */
  protected get isOverCache(): boolean {
    return false;
  }

  [Symbol.asyncIterator](): this {
    const tracker = this.#tracker;
    tracker.startTraversal();
    if (tracker.needsTrace) tracker.recordTrace(this[Symbol.asyncIterator]);
    return this;
  }

  next(argument?: Next): Promise<IteratorResult<T, Return>> {
    const tracker = this.#tracker;
    if (tracker.needsTrace) tracker.recordTrace(this.next);
    tracker.noteRead();
    return this.enqueue(this.isOpen ? this.#readBeforeClose : this.#readAfterClose, argument);
  }

  async return(value?: Return | PromiseLike<Return>): Promise<IteratorResult<T, Return>> {
    return closeResult(await this.closeAndWait(value, value), await value);
  }

  async throw(error?: unknown): Promise<IteratorResult<T, Return>> {
    await this.closeAndWait(undefined, error);
    throw error;
  }

  describe(): Description & { readonly usage: Usage } {
    return { caller: this.#source.caller, usage: this.#tracker };
  }

  findSpent(): Usage | undefined {
    return this.#tracker.findSpent();
  }

  /** When a wrapper around this one should close it. Calls queue here, so sending them early is always safe. */
  findCloseTime(): CloseTime {
    return this.#source.closeTime ?? "at-once";
  }

  startChain(entry: Frame): () => void {
    return this.#tracker.startChain(entry);
  }

  guardChain<Chain>(chain: Chain): Chain | AsyncGuarded<unknown> {
    const { isBorrowed, trace } = this.#tracker.options;
    if (isBorrowed || !isAsyncIterable(chain)) return chain;
    return new AsyncPlainIterator(AsyncSource.of(chain, this.#source.caller), { trace });
  }

  protected get isOpen(): boolean {
    return this.#machine.state === "open";
  }

  protected get pendingCalls(): number {
    return this.#calls.size;
  }

  /** Whether a `next()` would have its turn at once. It may then take one of the two short cuts below. */
  protected get isReady(): boolean {
    return (
      this.#calls.size === 0 && !this.#tracker.isOver && this.#source.lifecycle.findAbort() === undefined
    );
  }

  /** Answers a `next()` with an item from a buffer. */
  protected give(value: T): Promise<IteratorResult<T, Return>> {
    this.#tracker.itemsRead++;
    return Promise.resolve({ value, done: false });
  }

  /** Answers a `next()` for which the buffer has no item. */
  protected askSource(): Promise<IteratorResult<T, Return>> {
    this.#tracker.noteRead();
    const attempt = this.#readBeforeClose;
    return this.#source.hasToWait ? this.#calls.addAfterRead(attempt) : this.#calls.add(attempt);
  }

  /** One attempt at a `next()` that was called while this iterator was open. */
  protected readResult(argument: unknown): IteratorResult<T, Return> | Pending {
    const tracker = this.#tracker;
    this.#source.throwIfAborted();
    const item = !tracker.isOver || this.#machine.state === "closing" ? this.nextItem(argument) : END;
    if (isPending(item)) return item;
    return isEnd(item) && !this.isOpen ? tracker.resultAfterClose<Return>() : tracker.toResult(item);
  }

  /** Answers a call after all earlier ones. */
  protected enqueue<Answer>(attempt: Attempt<Answer>, argument?: unknown): Promise<Answer> {
    return this.#calls.isReentered
      ? Promise.reject(this.#tracker.reentryError())
      : this.#calls.add(attempt, argument);
  }

  /** Answers a call other than `next()` in its turn. */
  protected inTurn<Answer>(attempt: () => Answer | Pending): Promise<Answer> {
    const isAfterClose = !this.isOpen;
    return this.enqueue(() => {
      this.#source.throwIfAborted();
      if (isAfterClose) this.#tracker.refuseClosed();
      return attempt();
    });
  }

  /** What every closer does. An iterator that has ended by itself has nothing to close, and stays as it is. */
  protected closeAndWait(value: unknown, reason: unknown): Promise<CloseResult> | undefined {
    this.close(value, reason);
    return this.#closing?.wait();
  }

  protected close(value: unknown, reason: unknown): void {
    if (this.#tracker.isOver || !this.#machine.move("close")) return;
    const { lifecycle } = this.#source;
    const calls = this.#calls;
    this.#tracker.close(this.return);
    const released = this.release(value, reason);
    const answered = new Promise<undefined>((resolve) => calls.whenEmpty(() => resolve(this.#finish())));
    // A call that waits for room in a buffer now ends.
    calls.retry();

    if (this.isOverCache && calls.size > 0)
      new Closing(lifecycle, answered).wait(() => this.#timeOut()).catch(ignore);
    // Where the source stays open there is no clean-up, and a read in flight is no reason to wait.
    const work = released ?? (calls.size > 1 ? answered : undefined);
    this.#closing = work && new Closing(lifecycle, work);
  }

  #timeOut(): void {
    if (this.#machine.move("timeOut")) this.#calls.retry();
  }

  #finish(): undefined {
    if (this.#machine.move("finish")) this.dropItems();
  }
}

/** A pass over a cache. Closing it leaves the source open for the next pass, and loses no item. */
export abstract class AsyncCachePass<T> extends AsyncOneShot<T> {
  override findCloseTime(): CloseTime {
    return "at-once";
  }

  protected override get isOverCache(): boolean {
    return true;
  }

  protected override release(): undefined {}
}

/** An async guarded one-shot that is the only reader of its source, and hands on each item as it comes. */
export class AsyncPlainIterator<T> extends AsyncOneShot<T> {
  readonly #source: AsyncSource<T>;

  constructor(source: AsyncSource<T>, options?: TrackerOptions) {
    super(source, new ReuseTracker(source, options));
    this.#source = source;
  }

  protected nextItem(argument: unknown): T | End | Pending {
    return this.#source.read(argument);
  }
}
