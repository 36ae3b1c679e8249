import { ChunkedBuffer } from "../buffer/chunked-buffer.js";
import { refusePromise } from "../protocol/options.js";
import type { Found } from "../protocol/reader.js";
import { isThenable } from "../protocol/shapes.js";
import type { Sink } from "../protocol/source.js";
import { Branch, type Trunk } from "./branch.js";

export type Predicate<T> = (item: T, index: number) => unknown;

/** One side of a partition. Whichever side pulls an item asks the predicate, and sorts the item for both. */
export class Side<T> extends Branch<T, Trunk> implements Sink<T> {
  declare other: Side<T>;
  /** Gone once this side is closed, so that its items are dropped. */
  #queue: ChunkedBuffer<T> | undefined = new ChunkedBuffer();
  declare private readonly predicate: Predicate<T>;
  declare private readonly matches: boolean;

  constructor(trunk: Trunk, predicate: Predicate<T>, matches: boolean) {
    super(trunk);
    this.predicate = predicate;
    this.matches = matches;
  }

  /** An async source comes here, and a sync one to `claim`. */
  accept(item: T, index: number): void | PromiseLike<void> {
    const predicate = this.predicate;
    const verdict = predicate(item, index);
    if (!isThenable(verdict)) return this.#sort(item, verdict);
    return Promise.resolve(verdict).then((settled) => this.#sort(item, settled));
  }

  override step(): unknown {
    let item;
    while (
      (item = this.source.pull(undefined, this)) === undefined &&
      this.#queue &&
      this.poll() === undefined
    );
    return item;
  }

  claim(item: unknown, index: number): unknown {
    const predicate = this.predicate;
    const verdict = predicate(item as T, index);
    return verdict === this.matches && item !== undefined
      ? item
      : this.#sort(item as T, refusePromise(verdict));
  }

  poll(): Found {
    if (this.#queue!.size > 0) return true;
    return this.source.more ?? (this.blocked() ? this.trunk.backlog.refuse() : undefined);
  }

  takeItem(): T {
    this.source.wake();
    return this.#queue!.shift();
  }

  override release(): void {
    this.#queue = undefined;
    this.source.wake();
  }

  /** An item is sorted only after it is read, so the other side's queue can hold one over the limit. */
  protected blocked(): boolean {
    const queue = this.other.#queue;
    return queue !== undefined && queue.size > this.trunk.backlog.limit;
  }

  #sort(item: T, verdict: unknown): void {
    (!verdict === this.matches ? this.other : this).#queue?.accept(item);
  }
}
