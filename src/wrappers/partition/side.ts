// The two sides of a partition. Whichever reads an item asks the predicate, and sorts the item for both.
import { checkVerdict } from "../../errors/misuse.js";
import { AsyncOneShot } from "../../iteration/async-one-shot.js";
import { ReuseTracker } from "../../iteration/reuse-tracker.js";
import { SyncOneShot } from "../../iteration/sync-one-shot.js";
import type { AsyncSource } from "../../sources/async-source.js";
import type { CloseTime } from "../../sources/closing/close-time.js";
import type { CloseResult } from "../../sources/closing/lifecycle.js";
import { END, isEnd, isPending, PENDING, type End, type Pending } from "../../sources/markers.js";
import type { SyncSource } from "../../sources/sync-source.js";
import type { Queue } from "./queue.js";

export type Predicate<T> = (item: T, index: number) => unknown;

export class Side<T> extends SyncOneShot<T> {
  readonly #tracker: ReuseTracker;
  readonly #source: SyncSource<T>;
  readonly #predicate: Predicate<T>;
  readonly #own: Queue<T>;
  /** Dropped at the close, so that a closed side keeps no item alive. */
  #other: Queue<T> | undefined;

  constructor(source: SyncSource<T>, predicate: Predicate<T>, own: Queue<T>, other: Queue<T>) {
    const tracker = new ReuseTracker(source);
    super(tracker);
    this.#tracker = tracker;
    this.#source = source;
    this.#predicate = predicate;
    this.#own = own;
    this.#other = other;
  }

  next(): IteratorResult<T, undefined> {
    const { items } = this.#own;
    return this.#tracker.toResult(items.size > 0 ? items.shift() : this.#search());
  }

  protected release(value: unknown): IteratorResult<T, unknown> | undefined {
    const isLast = !this.#other?.isOpen;
    this.#other = undefined;
    this.#own.isOpen = false;
    this.#own.discard();
    return isLast ? this.#source.close(value) : undefined;
  }

  #search(): T | End {
    const source = this.#source;
    const predicate = this.#predicate;
    // The predicate may close this side.
    for (let other; (other = this.#other) !== undefined;) {
      if (!source.isOver) other.hasRoom();
      const item = source.read();
      if (isEnd(item)) break;
      source.isBusy = true;
      try {
        if (checkVerdict(source.caller, predicate(item, source.usage.itemsRead - 1)) !== other.verdict)
          return item;
      } catch (error) {
        return source.abort(error);
      } finally {
        source.isBusy = false;
      }
      other.add(item);
    }
    return END;
  }
}

export class AsyncSide<T> extends AsyncOneShot<T> {
  readonly #source: AsyncSource<T>;
  readonly #predicate: Predicate<T>;
  readonly #own: Queue<T>;
  /** As in `Side`. */
  #other: Queue<T> | undefined;
  /** A predicate that closes the side that called it means to stop the search, as it does in `Side`. */
  #wasClosedByPredicate = false;

  constructor(source: AsyncSource<T>, predicate: Predicate<T>, own: Queue<T>, other: Queue<T>) {
    super(source);
    this.#source = source;
    this.#predicate = predicate;
    this.#own = own;
    this.#other = other;
  }

  /** The other side may be waiting for this one to leave. */
  override findCloseTime(): CloseTime {
    return "at-once";
  }

  protected nextItem(): T | End | Pending {
    const source = this.#source;
    const own = this.#own;
    while (own.items.size === 0) {
      if (!this.#other || (this.#wasClosedByPredicate && source.task === undefined)) return END;
      // Closing never waits for the other side.
      if (!source.isOver && !this.#other.hasRoom()) return this.isOpen ? PENDING : END;
      const item = source.read();
      if (isEnd(item) || isPending(item)) return item;
      this.#sort(item, this.#other);
    }
    if (own.waits) source.readers.wakeSoon();
    return own.items.shift();
  }

  protected override release(value: unknown, reason: unknown): Promise<CloseResult> | undefined {
    this.#own.isOpen = false;
    return this.#other?.isOpen ? undefined : super.release(value, reason);
  }

  protected override dropItems(): void {
    this.#other = undefined;
    this.#own.discard();
    this.#source.readers.wakeSoon();
  }

  #sort(item: T, other: Queue<T>): void {
    const predicate = this.#predicate;
    const wasOpen = this.isOpen;
    this.#source.check(
      () => predicate(item, this.#source.usage.itemsRead - 1),
      (verdict) => {
        (Boolean(verdict) === other.verdict ? other : this.#own).add(item);
        // The other side may be asleep, waiting for this item.
        if (other.items.size === 1) this.#source.readers.wakeSoon();
      },
    );
    if (wasOpen && !this.isOpen) this.#wasClosedByPredicate = true;
  }
}
