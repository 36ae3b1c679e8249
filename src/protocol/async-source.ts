import { ignore } from "./ignore.js";
import { isThenable } from "./shapes.js";
import { Source, type SourceOptions } from "./source.js";
import { isStream, stopStream } from "./streams.js";

export class AsyncSource<T> extends Source<T> {
  #closing: Promise<unknown> | undefined;

  constructor(value: unknown, options: SourceOptions = {}) {
    super(value, options, true);
  }

  pull(argument?: unknown): Promise<void> {
    if (this.running) this.reentered();
    return (this.reading ??= this.factory ? this.#create(this.factory) : this.#request(argument));
  }

  /** Does not queue behind a read in flight: for a subscription, `return()` is what ends that read. */
  close(value?: unknown): Promise<unknown> {
    return (this.#closing ??= this.#close(value));
  }

  async #close(value: unknown): Promise<unknown> {
    // What a factory is making must be closed too.
    if (this.factory) await this.reading;
    const target = this.shut();
    if (target && isStream(this.value)) await stopStream(this.value, !!this.iterator && !this.reading);
    return target?.return?.(value);
  }

  #create(factory: () => unknown): Promise<void> {
    return Promise.resolve()
      .then(factory)
      .then((value) => this.adopt(value))
      .then(this.#settle, this.#onError);
  }

  #request(argument: unknown): Promise<void> {
    let result;
    this.running = true;
    try {
      result = (this.iterator ?? this.open()).next(argument);
    } catch (error) {
      result = Promise.reject(error);
    }
    this.running = false;
    const answer = Promise.resolve(result) as Promise<IteratorResult<T>>;
    return answer.then(
      answer === result || isThenable(result) ? this.#onResult : this.#onSyncResult,
      this.#onError,
    );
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
