import { ChunkedBuffer } from "../buffer/chunked-buffer.js";
import type { Found } from "../protocol/reader.js";
import { isThenable } from "../protocol/shapes.js";
import type { Sink, Source } from "../protocol/source.js";
import type { BacklogLimit } from "./backlog-limit.js";
import { Branch, type Trunk } from "./branch.js";

/** Asks the predicate once about each item, and queues the item for the side it belongs to. */
export class Sorter<T> implements Trunk, Sink<T> {
  readonly source: Source<unknown>;
  readonly backlog: BacklogLimit;
  open = 0;
  readonly matching: Side<T>;
  readonly rest: Side<T>;
  readonly #predicate: (item: T, index: number) => unknown;
  readonly #async: boolean;

  constructor(
    source: Source<T>,
    backlog: BacklogLimit,
    predicate: (item: T, index: number) => unknown,
    async: boolean,
  ) {
    this.source = source;
    this.backlog = backlog;
    this.#predicate = predicate;
    this.#async = async;
    this.matching = new Side(this);
    this.rest = new Side(this);
    source.sink = this;
  }

  accept(item: T, index: number): void | PromiseLike<void> {
    const predicate = this.#predicate;
    const verdict = predicate(item, index);
    if (verdict === true) this.matching.queue?.accept(item);
    else if (verdict === false) this.rest.queue?.accept(item);
    else return this.#acceptLoosely(item, verdict);
  }

  #acceptLoosely(item: T, verdict: unknown): void | PromiseLike<void> {
    if (!isThenable(verdict)) return (verdict ? this.matching : this.rest).queue?.accept(item);
    // A promise is truthy, so every item would match.
    if (!this.#async) throw new TypeError("The predicate returned a promise: use partitionAsync.");
    return Promise.resolve(verdict).then((settled) => this.#acceptLoosely(item, settled));
  }
}

export class Side<T> extends Branch<T, Sorter<T>> {
  /** Gone once this side is closed, so that its items are dropped. */
  queue: ChunkedBuffer<T> | undefined = new ChunkedBuffer();

  poll(): Found {
    if (this.queue!.size > 0) return true;
    return this.source.more ?? (this.blocked() ? this.trunk.backlog.refuse(this.leaving) : undefined);
  }

  take(): T {
    this.trunk.backlog.wake();
    return this.queue!.shift();
  }

  override release(): void {
    this.queue = undefined;
    this.trunk.backlog.wake();
  }

  /** An item is sorted only after it is read, so the other side's queue can hold one over the limit. */
  protected blocked(): boolean {
    const { matching, rest, backlog } = this.trunk;
    const { queue } = this === matching ? rest : matching;
    return queue !== undefined && queue.size > backlog.limit;
  }
}
