import type { AsyncSource } from "../sources/async-source.js";
import { isPending, type Pending } from "../sources/markers.js";
import type { Reader } from "../sources/readers.js";

/** Tries to answer a call without waiting. It is run again after each `PENDING`, when the source wakes its readers. */
export type Attempt<Answer> = (argument: unknown) => Answer | Pending;

interface Call {
  attempt(argument: unknown): unknown;
  argument: unknown;
  resolve(answer: unknown): void;
  reject(error: unknown): void;
  behind: Call | undefined;
}

/** The unanswered calls of one async iterator. They are answered in order. While there are any, it is a reader. */
export class CallQueue implements Reader {
  /** How many calls are unanswered, including one that is being attempted. */
  size = 0;
  private readonly source: AsyncSource<unknown>;
  private first: Call | undefined = undefined;
  private last: Call | undefined = undefined;
  private isAttempting = false;
  private onEmpty: (() => void) | undefined = undefined;

  constructor(source: AsyncSource<unknown>) {
    this.source = source;
  }

  /** Whether a new call would come from the source or a callback, and so wait for the call that it runs under. */
  get isReentered(): boolean {
    return this.size > 0 && (this.isAttempting || this.source.isBusy);
  }

  /** The caller has checked `isReentered`. */
  add<Answer>(attempt: Attempt<Answer>, argument?: unknown): Promise<Answer> {
    if (this.size++ > 0) return this.append(attempt, argument);
    // With no call ahead, an answer that is at hand needs no place in the queue.
    let answer: Promise<Answer> | undefined;
    this.isAttempting = true;
    try {
      const outcome = attempt(argument);
      if (!isPending(outcome)) answer = Promise.resolve(outcome);
    } catch (error) {
      answer = Promise.reject(error);
    }
    this.isAttempting = false;

    if (answer === undefined) {
      answer = this.append(attempt, argument);
      this.source.readers.add(this);
    } else {
      this.size--;
      this.onEmpty?.();
    }
    return answer;
  }

  /** Like `add` on an empty queue, for a call whose first attempt would only start a read. Skipping that is faster. */
  addAfterRead<Answer>(attempt: Attempt<Answer>): Promise<Answer> {
    this.size++;
    this.source.read();
    const answer = this.append(attempt, undefined);
    this.source.readers.add(this);
    return answer;
  }

  retry(): void {
    if (this.isAttempting || this.first === undefined) return;
    let call: Call | undefined = this.first;
    this.isAttempting = true;
    while (call !== undefined && answer(call)) {
      call = this.first = call.behind;
      this.size--;
    }
    this.isAttempting = false;
    if (call !== undefined) return;
    this.last = undefined;
    this.onEmpty?.();
    this.source.readers.delete(this);
  }

  /** Calls `onEmpty` when no call is unanswered: now, or each time that the last one is answered. */
  whenEmpty(onEmpty: () => void): void {
    this.onEmpty = onEmpty;
    if (this.size === 0) onEmpty();
  }

  private append<Answer>(attempt: Attempt<Answer>, argument: unknown): Promise<Answer> {
    return new Promise((resolve, reject) => {
      const call: Call = { attempt, argument, resolve, reject, behind: undefined };
      if (this.last === undefined) this.first = call;
      else this.last.behind = call;
      this.last = call;
    });
  }
}

/** Returns whether the call could be answered. */
function answer(call: Call): boolean {
  try {
    const outcome = call.attempt(call.argument);
    if (isPending(outcome)) return false;
    call.resolve(outcome);
  } catch (error) {
    call.reject(error);
  }
  return true;
}
