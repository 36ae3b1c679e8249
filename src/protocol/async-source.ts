import { ignore } from "./ignore.js";
import { rethrow } from "./rethrow.js";
import { isThenable } from "./shapes.js";
import { Source, type Resume, type SourceOptions } from "./source.js";
import { isStream, stopStream } from "./streams.js";

export class AsyncSource<T> extends Source<T> {
  #closing: Promise<unknown> | undefined;

  constructor(value: unknown, options: SourceOptions) {
    super(value, options, true);
  }

  pull(argument?: unknown, resume: Resume = rethrow): Promise<unknown> {
    if (this.running) return Promise.resolve(this.reentered()).then(resume);
    if (this.reading) return this.wait().then(resume);
    this.reading = resume;
    return this.factory ? this.#create(this.factory) : this.#request(argument);
  }

  /** Does not queue behind a read in flight: for a subscription, `return()` is what ends that read. */
  close(value?: unknown): Promise<unknown> {
    return (this.#closing ??= this.#close(value));
  }

  async #close(value: unknown): Promise<unknown> {
    // What a factory is making must be closed too.
    if (this.factory && this.reading) await this.wait();
    const target = this.shut();
    if (target && isStream(this.given)) await stopStream(this.given, !!this.opened && !this.reading);
    return target?.return?.(value);
  }

  #create(factory: () => unknown): Promise<unknown> {
    return Promise.resolve()
      .then(factory)
      .then((value) => this.adopt(value))
      .then(this.#settle, this.#onError);
  }

  #request(argument: unknown): Promise<unknown> {
    let result;
    this.running = true;
    try {
      result = (this.opened ?? this.open()).next(argument);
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
  readonly #onResult = (result: IteratorResult<T>, awaitItem?: boolean): unknown => {
    let ended;
    let item!: T;
    try {
      ended = result.done !== false && this.ends(result);
      if (!ended) item = result.value as T;
    } catch (error) {
      return this.#onError(error);
    }
    if (ended) return this.#settle();
    return awaitItem && isThenable(item)
      ? Promise.resolve<T>(item).then(this.#deliver, this.#abort)
      : this.#deliver(item);
  };

  readonly #onSyncResult = (result: IteratorResult<T>): unknown => this.#onResult(result, true);

  readonly #deliver = (item: T): unknown => {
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

  readonly #settle = (): unknown => this.#endRead()();

  readonly #onError = (error: unknown): unknown => {
    const resume = this.#endRead();
    // A stream answers our own close with an error, which is not the source's.
    return resume((this.usage.state !== "closed" || !isStream(this.given)) && this.threw(error));
  };

  readonly #abort = (error: unknown): unknown => {
    const resume = this.#endRead();
    // As in for await, the error that caused the close wins over one from closing.
    this.#closing = this.close().then(ignore, ignore);
    this.fail(error);
    return this.#closing.then(resume);
  };

  #endRead(): Resume {
    const resume = this.reading!;
    this.reading = undefined;
    this.wake();
    return resume;
  }
}
