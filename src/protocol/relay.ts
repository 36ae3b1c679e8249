import { Reader, type Found } from "./reader.js";
import type { Sink, Source } from "./source.js";

/** A reader with no buffer: it is its source's only reader, and hands on each item as it comes. */
export class Relay<T> extends Reader<T> implements Sink<unknown> {
  #item: T | undefined;
  #full = false;

  constructor(source: Source<unknown>) {
    super(source);
    source.sink = this;
  }

  accept(item: unknown, _index?: number): void | PromiseLike<void> {
    this.#item = item as T;
    this.#full = true;
  }

  poll(): Found {
    return this.#full === true || this.source.more;
  }

  take(): T {
    const item = this.#item as T;
    this.#item = undefined;
    this.#full = false;
    return item;
  }

  /** Goes on with another source. */
  protected attach(source: Source<unknown>): void {
    (this.source = source).sink = this;
  }
}
