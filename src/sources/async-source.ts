import type { Caller } from "../errors/caller.js";
import { ConsumedError, type Situation } from "../errors/consumed-error.js";
import { badResultError, checkAsyncOptions } from "../errors/misuse.js";
import { ignore } from "../ignore.js";
import { hasMethod, isObject, isThenable } from "../shapes.js";
import { isStream } from "../stream-shapes.js";
import type { AsyncInput } from "../types/input.js";
import type { AsyncOptions } from "../types/options.js";
import { adapt } from "./adapt.js";
import type { Adapter, Method } from "./adapter.js";
import type { CloseTime } from "./closing/close-time.js";
import { Lifecycle, type ClosableSource, type CloseResult, type Task } from "./closing/lifecycle.js";
import { END, isPending, PENDING, type End, type Pending } from "./markers.js";
import type { Readers } from "./readers.js";
import { Source } from "./source.js";
import { findSpent } from "./spent.js";

export type AsyncFactory<T> = () => AsyncInput<T> | PromiseLike<AsyncInput<T>>;

/** Any object will do as a result, as in `for await`. */
function isResult<T>(value: unknown): value is IteratorResult<T, unknown> {
  return isObject(value);
}

/**
 * An async source is read as a sync one is, but `read()` may answer `PENDING`. The reader then asks again when it
 * is woken. So one read in flight serves any number of readers, and none of them is stuck on the input's promise.
 * When the input is closed is up to the `lifecycle`.
 */
export class AsyncSource<T> extends Source implements ClosableSource<T> {
  readonly lifecycle: Lifecycle<T>;
  readonly readers: Readers;
  task: Task | undefined = undefined;
  private factory: AsyncFactory<T> | undefined = undefined;
  /** Settles when what the factory made has been adopted. */
  private made: Promise<void> | undefined = undefined;
  private input: unknown = undefined;
  private adapter: Adapter<T> | undefined = undefined;
  /** What reading uses up, once the input is open. */
  private opened: unknown = undefined;

  /** The item that has come in, until a reader takes it. */
  private arrived: T | Pending = PENDING;
  private refusal: { readonly error: unknown } | undefined = undefined;
  /** The reads that were sent just before the input was closed, the last one first. */
  private sentAhead: Promise<unknown>[] | undefined = undefined;

  /** @throws `NOT_ITERABLE` or `CONSUMED` at once, without opening `input`. */
  static of<T>(input: AsyncInput<T>, caller: Caller, options?: AsyncOptions): AsyncSource<T> {
    const source = new AsyncSource<T>(caller, options);
    source.adopt(input);
    return source;
  }

  /** A source whose input is made, and checked, at the first read. */
  static from<T>(factory: AsyncFactory<T>, caller: Caller, options?: AsyncOptions): AsyncSource<T> {
    const source = new AsyncSource<T>(caller, options);
    source.factory = factory;
    return source;
  }

  private constructor(caller: Caller, options: AsyncOptions | undefined) {
    super(caller);
    checkAsyncOptions(caller, options);
    this.lifecycle = new Lifecycle(this, options);
    this.readers = this.lifecycle.readers;
  }

  /** The next item, `END` or `PENDING`. It treats errors as `SyncSource.read` does. */
  read(argument?: unknown): T | End | Pending {
    const item = this.arrived;
    if (isPending(item)) return this.advance(argument, "reading");
    this.arrived = PENDING;
    return item;
  }

  /** Whether `read` is sure to answer `PENDING`. */
  get hasToWait(): boolean {
    return !this.isOver && !this.isBusy && this.refusal === undefined && isPending(this.arrived);
  }

  /** Whether `throwInto` has a `throw()` to call. */
  get takesThrow(): boolean {
    return !this.isOver && !isStream(this.input) && hasMethod(this.opened ?? this.input, "throw");
  }

  /** Starts a read through the iterator's `throw()`, which runs a generator's clean-up. Its outcome comes from `read`. */
  throwInto(error: unknown): void {
    this.advance(error, "cleaning-up");
  }

  /** Steps a generator that answered `return()` with an item from its `finally` block. */
  async stepAfterClose(method: Method, argument: unknown): Promise<CloseResult<T>> {
    return this.adapter?.step?.(method, argument);
  }

  /**
   * Runs the user's check of an item, and hands its result to `keep`. Until then, reads are pending.
   * If the check throws, the input is closed and every reader gets that error.
   */
  check<Result>(run: () => Result | PromiseLike<Result>, keep: (result: Result) => void): void {
    this.isBusy = true;
    try {
      const result = run();
      if (!isThenable(result)) return keep(result);
      this.task = "checking";
      Promise.resolve(result).then(keep).then(this.endTask, this.failCheck);
    } catch (error) {
      this.isBusy = false;
      this.failCheck(error);
    } finally {
      this.isBusy = false;
    }
  }

  throwIfAborted(): void {
    const abort = this.lifecycle.findAbort();
    if (abort !== undefined) throw abort.reason;
  }

  get holdsInput(): boolean {
    return !this.isOver && (this.adapter !== undefined || this.task === "making");
  }

  get closeTime(): CloseTime | undefined {
    return this.opened !== undefined || isStream(this.input) ? this.adapter?.closeTime : undefined;
  }

  get mayBeInRead(): boolean {
    return this.adapter?.mayBeInRead === true;
  }

  async closeInput(value: unknown, reason: unknown, pendingCalls: number): Promise<CloseResult<T>> {
    if (this.isOver) return undefined;
    this.end("closed");
    // What a factory is making must be closed too, and an iterator cannot be closed from inside its own next().
    if (!this.adapter || this.isBusy) await this.made?.catch(ignore);
    else if (this.opened !== undefined && this.closeTime === "at-once")
      this.sendAhead(this.adapter, pendingCalls);

    const { adapter, input } = this;
    if (this.opened !== undefined) return adapter?.close(value, reason);
    const isClosable = isStream(input)
      ? !adapter?.findEnding()
      : hasMethod(input, "next") && hasMethod(input, "return");
    return isClosable && this.claimToClose(input) ? adapter?.close(value, reason) : undefined;
  }

  private sendAhead(adapter: Adapter<T>, pendingCalls: number): void {
    const length = this.readers.isEmpty ? 0 : pendingCalls - (this.task === "reading" ? 1 : 0);
    this.sentAhead = Array.from({ length }, async () => adapter.read(undefined)).reverse();
    // The calls may need fewer.
    for (const read of this.sentAhead) read.catch(ignore);
  }

  private advance(argument: unknown, task: "reading" | "cleaning-up"): End | Pending {
    if (this.isBusy) throw this.reentryError();
    if (this.task !== undefined) return this.lifecycle.state === "abandoned" ? END : PENDING;
    if (this.refusal !== undefined) return this.throwRefusal(this.refusal.error);
    if (this.isOver) return this.takeSentAhead();

    if (this.adapter !== undefined) this.request(this.adapter, argument, task);
    else if (this.factory) this.make(this.factory);
    return PENDING;
  }

  private request(adapter: Adapter<T>, argument: unknown, task: "reading" | "cleaning-up"): void {
    let answer;
    this.task = task;
    this.isBusy = true;
    try {
      if (this.opened === undefined) this.open(adapter);
      answer = task === "reading" ? adapter.read(argument) : adapter.step?.("throw", argument);
    } catch (error) {
      answer = Promise.reject(error);
    }
    this.isBusy = false;
    Promise.resolve(answer).then(this.onResult, this.onError);
  }

  private takeSentAhead(): End | Pending {
    const read = this.usage.state === "closed" ? this.sentAhead?.pop() : undefined;
    if (!read) return END;
    this.task = "reading";
    read.then(this.onResult, this.onError);
    return PENDING;
  }

  private readonly onResult = (result: unknown): void => {
    try {
      if (!isResult<T>(result)) throw badResultError(this.caller);
      if (result.done) {
        this.exhaust(result.value);
      } else {
        this.arrived = result.value;
        this.usage.itemsRead++;
      }
    } catch (error) {
      this.fail(error);
    }
    this.endTask();
  };

  private readonly onError = (error: unknown): void => {
    if (this.canGoOnAfter(error, this.opened)) this.refusal = { error };
    else this.fail(error);
    this.endTask();
  };

  private readonly failCheck = (error: unknown): void => {
    this.task = "cleaning-up";
    void this.lifecycle.stopForError().then(this.endTask);
    this.fail(error);
  };

  private readonly endTask = (): void => {
    this.task = undefined;
    this.readers.wake();
    this.lifecycle.reviewWithClosers();
  };

  private throwRefusal(error: unknown): never {
    this.refusal = undefined;
    throw error;
  }

  private make(factory: AsyncFactory<T>): void {
    this.task = "making";
    this.made = Promise.resolve()
      .then(factory)
      .then((input) => this.adopt(input));
    this.made.then(this.endTask, this.onError);
  }

  private get situation(): Situation | undefined {
    return this.factory && "factory";
  }

  private adopt(input: AsyncInput<T>): void {
    const adapter = adapt(input, this.caller);
    this.refuseUsed(input, adapter);
    adapter.watch?.();
    this.input = input;
    this.adapter = adapter;
    // This starts to listen to the signal. And a stream that a factory made after the close is closed unread.
    this.lifecycle.review();
  }

  private open(adapter: Adapter<T>): void {
    // It is checked again, because other code may have started on it since the wrapper was made.
    this.refuseUsed(this.input, adapter);
    const opened = this.openInput(this.input, () => adapter.open());
    this.claim(this.input, opened, this.situation);
    this.opened = opened;
  }

  private refuseUsed(input: unknown, adapter: Adapter<T>): void {
    if (findSpent(input)) return this.refuseSpent(input, this.situation);
    const state = adapter.findEnding();
    if (state) throw new ConsumedError({ state, itemsRead: 0 }, this.caller, "unseen");
  }
}
