import type { Found } from "../protocol/reader.js";
import { Lookahead } from "./lookahead.js";

export class PeekReader<T> extends Lookahead<T> {
  /** Items that were pushed back, the next one last. They stand in front of the buffer, which is never moved. */
  readonly #pushed: T[] = [];

  poll(): Found {
    return this.#pushed.length > 0 || this.buffer.size > 0 || this.source.more;
  }

  takeItem(): T {
    this.position++;
    return (this.current = this.#pushed.length > 0 ? this.#pushed.pop()! : this.buffer.shift());
  }

  override front(): unknown {
    if (this.poll() === undefined) this.source.pull(undefined, this);
    return this.#pushed.at(-1);
  }

  /** Spares peek-then-next a trip through the buffer, unless the source itself has pushed something back. */
  claim(item: unknown): void {
    if (this.#pushed.length > 0 || this.limit === 0) this.buffer.accept(item as T);
    else this.#pushed.push(item as T);
  }

  reaches(k: number): Found {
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
