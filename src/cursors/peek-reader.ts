import { Lookahead } from "./lookahead.js";

export class PeekReader<T> extends Lookahead<T> {
  /** Items that were pushed back, the next one last. They stand in front of the buffer, which is never moved. */
  readonly #pushed: T[] = [];

  poll(): IteratorResult<T, unknown> | undefined {
    let value: T;
    if (this.#pushed.length > 0) value = this.#pushed.pop() as T;
    else if (this.buffer.size > 0) value = this.buffer.shift();
    else return this.source.ending();
    this.position++;
    this.current = value;
    return { done: false, value };
  }

  has(k: number): boolean | undefined {
    return this.holds(k + 1, this.#pushed.length + this.buffer.size);
  }

  at(k: number): T {
    const { length } = this.#pushed;
    return k < length ? (this.#pushed[length - 1 - k] as T) : this.buffer.at(this.buffer.start + k - length);
  }

  pushBack(items: readonly T[]): void {
    if (this.#pushed.length + this.buffer.size + items.length > this.limit) throw this.full();
    for (let at = items.length - 1; at >= 0; at--) this.#pushed.push(items[at] as T);
    this.position -= items.length;
  }

  override release(): void {
    super.release();
    this.#pushed.length = 0;
  }
}
