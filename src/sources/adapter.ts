import type { ConsumedReason } from "../errors/consumed-error.js";
import type { CloseTime } from "./closing/close-time.js";

export type Method = "next" | "return" | "throw";

/** How an async source reads one kind of input. Making one touches nothing. */
export interface Adapter<T> {
  /** That of an iterator is asked for only once it is open. */
  readonly closeTime: CloseTime;

  /** Whether `close` may be held up by a read that the stream has not finished, though ours has been answered. */
  readonly mayBeInRead?: boolean;

  /** Why the input cannot be read from its start, if it shows that. */
  findEnding(): ConsumedReason | undefined;

  /** Keeps an error that comes before the first read, so that it does not end the process. */
  watch?(): void;

  /** Opens the input, and returns the object that reading uses up. */
  open(): unknown;

  /** One result, which the source has yet to check. Calls overlap only just before a close that is "at-once". */
  read(argument: unknown): PromiseLike<IteratorResult<T, unknown>>;

  /** Like `read`, but through any method of the iterator. Streams have none to call. */
  step?(method: Method, argument: unknown): PromiseLike<IteratorResult<T, unknown>>;

  /** Stops the input for good, whether it is unopened, idle or in a read, and waits for its clean-up. */
  close(value: unknown, reason: unknown): PromiseLike<IteratorResult<T, unknown> | undefined>;

  /** Lets go of a borrowed stream between reads, and leaves it open. */
  release?(): Promise<void>;
}

/** A fresh result that says that there are no more items. */
export function doneResult(): IteratorReturnResult<undefined> {
  return { value: undefined, done: true };
}
