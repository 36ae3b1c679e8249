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

  accept(item: unknown, index: number): void | PromiseLike<void> {
    this.hold(this.convert(item, index));
  }

  override step(argument: unknown): unknown {
    return this.source.pull(argument, this);
  }

  claim(item: unknown, index: number): unknown {
    const converted = this.convert(item, index);
    if (converted === undefined) this.hold(converted);
    return converted;
  }

  poll(): Found {
    return this.#full === true || this.source.more;
  }

  takeItem(): T {
    const item = this.#item as T;
    this.#item = undefined;
    this.#full = false;
    return item;
  }

  /** Checks or changes an item on its way. Throwing closes the source. */
  protected convert(item: unknown, _index: number): T {
    return item as T;
  }

  protected hold(item: T): void {
    this.#item = item;
    this.#full = true;
  }

  /** Goes on with another source. */
  protected attach(source: Source<unknown>): void {
    (this.source = source).sink = this;
  }
}
