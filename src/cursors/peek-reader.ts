import type { Found } from "../protocol/reader.js";
import { Lookahead } from "./lookahead.js";

export class PeekReader<T> extends Lookahead<T> {
  /** Items that were pushed back, the next one last. They stand in front of the buffer, which is never moved. */
  readonly #pushed: T[] = [];

  poll(): Found {
    return this.buffer.size > 0 || this.#pushed.length > 0 || this.source.more;
  }

  takeItem(): T {
    this.position++;
    return (this.current = this.#pushed.length > 0 ? this.#pushed.pop()! : this.buffer.shift());
  }

  has(k: number): Found {
    return this.holds(k + 1, this.#pushed.length + this.buffer.size);
  }

  at(k: number): T {
    const { length } = this.#pushed;
    return k < length ? (this.#pushed[length - 1 - k] as T) : this.buffer.at(this.buffer.start + k - length);
  }

  pushBack(items: readonly T[]): void {
    if (this.#pushed.length + this.buffer.size + items.length > this.limit) this.refuse();
    for (let at = items.length - 1; at >= 0; at--) this.#pushed.push(items[at] as T);
    this.position -= items.length;
  }

  override release(): void {
    super.release();
    this.#pushed.length = 0;
  }
}
