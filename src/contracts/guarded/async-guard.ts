import { ignore } from "../../protocol/ignore.js";
import { rethrow } from "../../protocol/rethrow.js";
import { Guard } from "./guard.js";

type Answer<T> = Promise<IteratorResult<T, unknown>>;

/** A `Guard` that awaits each pull, and answers overlapping calls in order. */
export class AsyncGuard<T> extends Guard<T> {
  /** Calls that have not been answered, and those of them that have not had their turn. */
  #unanswered = 0;
  #queued = 0;
  #last: Promise<unknown> | undefined;
  #calling = false;

  /** Runs `task` once every earlier call has been answered. */
  override inTurn<R>(task: () => R | PromiseLike<R>): Promise<R> {
    // A call from the source, or from a callback, would wait for the very call that it runs under.
    if (this.#unanswered > 0 && !this.state && (this.#calling || this.reader.source.running)) {
      return Promise.reject(this.consumed());
    }
    return this.#track(this.#run(task, this.#last));
  }

  override async until<A, R>(attempt: () => A | undefined, then: (answer: A) => R): Promise<R> {
    this.refuseClosed();
    let answer;
    while ((answer = attempt()) === undefined) await this.reader.pull();
    this.#calling = true;
    try {
      return then(answer);
    } finally {
      this.#calling = false;
    }
  }

  /** `inTurn(() => answer())`, without its closure and its extra promises when no call is ahead. */
  next(argument: unknown): Answer<T> {
    this.startedAt = undefined;
    return this.#unanswered > 0 ? this.#queue(argument) : this.#track(this.answer(argument));
  }

  #queue(argument: unknown): Answer<T> {
    const before = this.state;
    // Only where the source stalls can a close overtake this call.
    return this.inTurn(() =>
      !before && this.state === "closed" && this.reader.source.stalls
        ? this.#resultAfterClose()
        : this.answer(argument),
    );
  }

  /** Reads one result. The caller has the turn. */
  answer(argument?: unknown): Answer<T> {
    try {
      const found = this.poll();
      if (found !== undefined) return Promise.resolve(this.result(found));
    } catch (error) {
      return Promise.reject(error);
    }
    this.#unanswered++;
    return this.reader.pull(argument, this.#resume) as Answer<T>;
  }

  /** Never waits for a read in flight. Queued calls come first, as in a generator, unless the source stalls. */
  override close(value: unknown): unknown {
    return this.#queued > 0 && !this.state && !this.reader.source.stalls
      ? this.inTurn(() => super.close(value))
      : super.close(value);
  }

  override release(): void {
    if (this.#unanswered > 0) return;
    this.#last = undefined;
    super.release();
  }

  /** Most reads take one pull, and are answered inside it, which saves each item two promises. */
  readonly #resume = (refusal?: unknown): unknown => {
    let waiting: Answer<T> | undefined;
    try {
      rethrow(refusal);
      // The rest take a loop, since a chain of promises would grow with each pull.
      return this.#resultAfterPull() ?? (waiting = this.until(this.#resultAfterPull, (result) => result));
    } finally {
      if (waiting) waiting.then(this.#answered, this.#answered);
      else this.#answered();
    }
  };

  readonly #resultAfterPull = (): IteratorResult<T, unknown> | undefined => {
    if (this.state === "closed") return this.#resultAfterClose();
    const found = this.reader.poll();
    return found === undefined ? found : this.result(found);
  };

  /** Answers a read that was pending when this iterator's own holder closed it. */
  #resultAfterClose(): IteratorResult<T, unknown> {
    const { reader } = this;
    try {
      if (reader.poll()) return this.result(true);
    } catch {
      // A refusal no longer matters.
    }
    if (reader.source.usage.state === "failed") reader.source.ending();
    if (this.traversals > 1) throw this.consumed();
    return { value: undefined, done: true };
  }

  async #run<R>(task: () => R | PromiseLike<R>, ahead: Promise<unknown> | undefined): Promise<R> {
    this.#unanswered++;
    try {
      if (ahead) {
        this.#queued++;
        await ahead.then(ignore, ignore);
        this.#queued--;
      }
      return await task();
    } finally {
      this.#answered();
    }
  }

  #track<R>(answer: Promise<R>): Promise<R> {
    if (this.#unanswered > 0) this.#last = answer;
    return answer;
  }

  readonly #answered = (): void => {
    this.#unanswered--;
    this.release();
  };
}
