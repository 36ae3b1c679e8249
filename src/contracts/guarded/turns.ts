import { ignore } from "../../protocol/ignore.js";
import type { Guard } from "./guard.js";

/** Answers the overlapping calls on one async iterator in order. */
export class Turns<T> {
  readonly #guard: Guard<T>;
  /** Calls that have not been answered, and those of them that have not had their turn. */
  #unanswered = 0;
  #queued = 0;
  #last: Promise<unknown> | undefined;
  #calling = false;

  constructor(guard: Guard<T>) {
    this.#guard = guard;
  }

  /** Runs `task` once every earlier call has been answered. */
  take<R>(task: () => R | PromiseLike<R>): Promise<R> {
    const guard = this.#guard;
    // A call from the source, or from a callback, would wait for the very call that it runs under.
    if (this.#unanswered > 0 && !guard.state && (this.#calling || guard.reader.source.running)) {
      return Promise.reject(guard.consumed());
    }
    return this.#track(this.#run(task, this.#last));
  }

  /** `take(() => read())`, without its closure and its extra promises when no call is ahead. */
  next(argument: unknown): Promise<IteratorResult<T, unknown>> {
    this.#guard.asked();
    if (this.#unanswered > 0) return this.take(() => this.read(argument));
    return this.#track(this.read(argument));
  }

  /** Reads one result. The caller has the turn. */
  read(argument?: unknown): Promise<IteratorResult<T, unknown>> {
    try {
      const found = this.#guard.poll();
      return found === undefined ? this.#wait(argument) : Promise.resolve(this.#guard.result(found));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** Pulls until `attempt` has an answer. The caller has the turn. */
  async until<R>(attempt: () => R | undefined): Promise<R> {
    this.#guard.refuseClosed();
    let answer;
    while ((answer = attempt()) === undefined) await this.#guard.reader.pull();
    return answer;
  }

  /** Calls a callback of the user's from within a turn. */
  call<R>(callback: () => R): R {
    this.#calling = true;
    try {
      return callback();
    } finally {
      this.#calling = false;
    }
  }

  /** Closes after the queued calls, but without waiting for a read in flight, which may never end. */
  close(value: unknown): unknown {
    const guard = this.#guard;
    if (!guard.state) guard.reader.leave?.();
    if (this.#queued > 0) return this.take(() => guard.close(value));

    const closing = guard.close(value);
    if (this.#unanswered === 0) guard.release();
    return closing;
  }

  async #wait(argument: unknown): Promise<IteratorResult<T, unknown>> {
    const guard = this.#guard;
    this.#unanswered++;
    try {
      for (;;) {
        await guard.reader.pull(argument);
        if (guard.state === "closed") return guard.resultAfterClose();
        const found = guard.poll();
        if (found !== undefined) return guard.result(found);
      }
    } finally {
      this.#answered();
    }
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

  #answered(): void {
    if (--this.#unanswered > 0) return;
    this.#last = undefined;
    this.#guard.release();
  }
}
