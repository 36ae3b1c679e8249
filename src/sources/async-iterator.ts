import type { Caller } from "../errors/caller.js";
import { ignore } from "../ignore.js";
import { isAsyncIterable, isIterable, isObject, isThenable } from "../shapes.js";
import type { AsyncInput } from "../types/input.js";
import { doneResult, type Adapter, type Method } from "./adapter.js";
import { closeTimeOf, type CloseTime } from "./closing/close-time.js";
import { isIterator, nextOf } from "./iterator.js";

type Result<T> = IteratorResult<T, unknown>;
type Answer<T> = PromiseLike<Result<T>> | Result<T | PromiseLike<T>>;

/** A sync or async iterator. A bare `{ next }` shows which it is only by its answers. */
interface AnyIterator<T> {
  next: (argument: unknown) => Answer<T>;
  return?(value: unknown): Answer<T>;
  throw?(error: unknown): Answer<T>;
}

/** Reads any iterable or iterator as `for await` does. */
export class IteratorAdapter<T> implements Adapter<T> {
  private readonly input: AsyncInput<T>;
  private readonly caller: Caller;
  private iterator: AnyIterator<T> | undefined = undefined;
  private next: AnyIterator<T>["next"] | undefined = undefined;

  constructor(input: AsyncInput<T>, caller: Caller) {
    this.input = input;
    this.caller = caller;
  }

  /** Closing a sync iterator does nothing to the promise that it has given. */
  get closeTime(): CloseTime {
    return isIterable(this.input) && !isAsyncIterable(this.input)
      ? "after-reads"
      : closeTimeOf(this.iterator);
  }

  /** An iterator does not show whether it has ended. */
  findEnding(): undefined {}

  open(): AnyIterator<T> {
    const input = this.input;
    let iterator: AnyIterator<T>;
    if (isAsyncIterable<T>(input)) iterator = input[Symbol.asyncIterator]();
    else iterator = isIterable<T | PromiseLike<T>>(input) ? input[Symbol.iterator]() : input;
    this.next = nextOf(iterator, this.caller);
    return (this.iterator = iterator);
  }

  read(argument: unknown): PromiseLike<Result<T>> {
    // The source opens an adapter before it reads.
    return this.toPromise(this.next!.call(this.iterator, argument));
  }

  step(method: Method, argument: unknown): PromiseLike<Result<T>> {
    const answer = (this.iterator ?? this.open())[method]?.(argument);
    if (!answer && method === "throw") throw argument;
    return this.toPromise(answer ?? doneResult());
  }

  async close(value: unknown): Promise<Result<T> | undefined> {
    const input = this.input;
    const answer = (this.iterator ?? (isIterator<T>(input) ? input : undefined))?.return?.(value);
    return answer && this.toPromise(answer);
  }

  private toPromise(answer: Answer<T>): PromiseLike<Result<T>> {
    return isThenable(answer) ? answer : this.awaitValue(answer);
  }

  /** Awaits the value in a sync iterator's result. A rejected item closes the iterator. */
  private async awaitValue(result: Result<T | PromiseLike<T>>): Promise<Result<T>> {
    // The source reports a result that is no object.
    if (!isObject(result)) return result;
    if (result.done) return { value: await result.value, done: true };
    const { value } = result;
    try {
      return { value: isThenable(value) ? await value : value, done: false };
    } catch (error) {
      await (async () => this.iterator?.return?.(undefined))().catch(ignore);
      throw error;
    }
  }
}
