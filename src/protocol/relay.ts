import type { Reader } from "./reader.js";
import type { Sink, Source } from "./source.js";

/** A reader with no buffer: it is its source's only reader, and hands on each item as it comes. */
export class Relay<T> implements Reader<T>, Sink<unknown> {
  source!: Source<unknown>;
  #item: T | undefined;
  #full = false;

  constructor(source: Source<unknown>) {
    this.attach(source);
  }

  accept(item: unknown, _index?: number): void | PromiseLike<void> {
    this.#item = item as T;
    this.#full = true;
  }

  poll(): IteratorResult<T, unknown> | undefined {
    if (!this.#full) return this.source.usage.state === "in-use" ? undefined : this.end();
    const value = this.#item as T;
    this.#item = undefined;
    this.#full = false;
    return { done: false, value };
  }

  pull(argument?: unknown, method?: "throw"): void | Promise<void> {
    return this.source.pull(argument, method);
  }

  close(value?: unknown): unknown {
    return this.source.close(value);
  }

  /** The answer once the source is over. */
  protected end(): IteratorResult<T, unknown> | undefined {
    return this.source.ending();
  }

  protected attach(source: Source<unknown>): void {
    this.source = source;
    source.sink = this;
  }
}
