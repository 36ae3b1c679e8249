import { ignore } from "./ignore.js";
import { isThenable } from "./shapes.js";
import { Source, type SourceOptions } from "./source.js";
import { isStream, stopStream } from "./streams.js";

export class AsyncSource<T> extends Source<T> {
  #closing: Promise<unknown> | undefined;

  constructor(value: unknown, options: SourceOptions = {}) {
    super(value, options, true);
  }

  pull(argument?: unknown, method?: "throw"): Promise<void> {
    if (this.running) throw this.reentered();
    return (this.reading ??= this.factory ? this.#create(this.factory) : this.#request(argument, method));
  }

  /** Does not queue behind a read in flight: for a subscription, `return()` is what ends that read. */
  close(value?: unknown): Promise<unknown> {
    return (this.#closing ??= this.#close(value));
  }

  async #close(value: unknown): Promise<unknown> {
    if (this.factory && this.reading) {
      // What the factory is making must be closed too, so wait until it is there.
      this.usage.state = "closed";
      return this.reading;
    }
    const target = this.shut();
    if (target && isStream(this.value)) await stopStream(this.value, !!this.iterator && !this.reading);
    return target?.return?.(value);
  }

  async #create(factory: () => unknown): Promise<void> {
    try {
      this.adopt(await Promise.resolve().then(factory));
    } catch (error) {
      return this.#onError(error);
    }
    this.reading = undefined;
    if (this.usage.state === "closed") {
      this.usage.state = "in-use";
      await this.#close(undefined);
    }
  }

  #request(argument: unknown, method: "throw" | undefined): Promise<void> {
    this.running = true;
    try {
      const iterator = this.iterator ?? this.open();
      const result = method ? iterator.throw!(argument) : iterator.next(argument);
      const answer = Promise.resolve(result) as Promise<IteratorResult<T>>;
      return answer.then(
        answer === result || isThenable(result) ? this.#onResult : this.#onSyncResult,
        this.#onError,
      );
    } catch (error) {
      return Promise.resolve(error).then(this.#onError, this.#onError);
    } finally {
      this.running = false;
    }
  }

  // The handlers are made once, and chained with then(), because each further promise costs every item.
  readonly #onResult = (result: IteratorResult<T>, awaitItem?: boolean): void | PromiseLike<void> => {
    let item: T;
    try {
      if (result.done !== false && this.ends(result)) return this.#settle();
      item = result.value as T;
    } catch (error) {
      return this.#onError(error);
    }
    return awaitItem && isThenable(item)
      ? Promise.resolve<T>(item).then(this.#deliver, this.#abort)
      : this.#deliver(item);
  };

  readonly #onSyncResult = (result: IteratorResult<T>): void | PromiseLike<void> =>
    this.#onResult(result, true);

  readonly #deliver = (item: T): void | PromiseLike<void> => {
    let accepting;
    this.running = true;
    try {
      accepting = this.sink.accept(item, this.usage.itemsRead++);
    } catch (error) {
      return this.#abort(error);
    } finally {
      this.running = false;
    }
    return accepting ? accepting.then(this.#settle, this.#abort) : this.#settle();
  };

  readonly #settle = (): void => {
    this.reading = undefined;
  };

  readonly #onError = (error: unknown): void => {
    this.#settle();
    // A stream answers our own close with an error, which is not the source's.
    if (this.usage.state !== "closed" || !isStream(this.value)) this.threw(error);
  };

  readonly #abort = (error: unknown): Promise<void> => {
    this.#settle();
    // As in for await, the error that caused the close wins over one from closing.
    const closed = (this.#closing = this.close().catch(ignore));
    this.fail(error);
    return closed.then(ignore);
  };
}
