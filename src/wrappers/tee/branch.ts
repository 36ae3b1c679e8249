import { AsyncOneShot } from "../../iteration/async-one-shot.js";
import { ReuseTracker } from "../../iteration/reuse-tracker.js";
import { SyncOneShot } from "../../iteration/sync-one-shot.js";
import { bindMethods } from "../../iteration/wrapper-base.js";
import type { AsyncSource } from "../../sources/async-source.js";
import type { CloseTime } from "../../sources/closing/close-time.js";
import type { CloseResult } from "../../sources/closing/lifecycle.js";
import { END, isEnd, isPending, PENDING, type End, type Pending } from "../../sources/markers.js";
import type { SyncSource } from "../../sources/sync-source.js";
import type { AsyncGuarded, Guarded } from "../../types/guarded.js";
import type { Backlog, Place } from "./backlog.js";

/** One branch of a `tee`. */
export interface TeeBranch<T> extends Guarded<T> {
  /** Starts a new branch at this one's position. */
  fork(): TeeBranch<T>;
}

/** One branch of a `teeAsync`. */
export interface AsyncTeeBranch<T> extends AsyncGuarded<T> {
  /** Starts a new branch at this one's position: after the reads that have been answered. */
  fork(): AsyncTeeBranch<T>;
}

export class Branch<T> extends SyncOneShot<T> implements TeeBranch<T> {
  readonly #tracker: ReuseTracker;
  readonly #source: SyncSource<T>;
  readonly #place: Place;
  /** Dropped at the close, so that a closed branch keeps no item alive. */
  #backlog: Backlog<T> | undefined;

  constructor(source: SyncSource<T>, backlog: Backlog<T>, position: number) {
    const tracker = new ReuseTracker(source);
    super(tracker);
    this.#tracker = tracker;
    this.#source = source;
    this.#backlog = backlog;
    this.#place = backlog.join(position);
    bindMethods(this, "fork");
  }

  next(): IteratorResult<T, undefined> {
    const backlog = this.#backlog;
    return this.#tracker.toResult(backlog === undefined ? END : this.#take(backlog));
  }

  fork(): TeeBranch<T> {
    this.#tracker.refuseSpent();
    // Only a closed branch has no backlog, and that one is spent.
    return new Branch(this.#source, this.#backlog!, this.#place.position);
  }

  protected release(value: unknown): IteratorResult<T, unknown> | undefined {
    const backlog = this.#backlog;
    this.#backlog = undefined;
    backlog?.leave(this.#place);
    return backlog && --backlog.openBranches === 0 ? this.#source.close(value) : undefined;
  }

  #take(backlog: Backlog<T>): T | End {
    const place = this.#place;
    if (place.position === backlog.items.end) {
      const item = this.#source.read();
      if (isEnd(item)) return item;
      backlog.add(item);
      // The source itself may have closed this branch.
      if (this.#backlog === undefined) return item;
    }
    backlog.hasRoomFor(place);
    return backlog.take(place);
  }
}

export class AsyncBranch<T> extends AsyncOneShot<T> implements AsyncTeeBranch<T> {
  readonly #tracker: ReuseTracker;
  readonly #source: AsyncSource<T>;
  readonly #place: Place;
  /** As in `Branch`. */
  #backlog: Backlog<T> | undefined;

  constructor(source: AsyncSource<T>, backlog: Backlog<T>, position: number) {
    const tracker = new ReuseTracker(source);
    super(source, tracker);
    this.#tracker = tracker;
    this.#source = source;
    this.#backlog = backlog;
    this.#place = backlog.join(position);
    bindMethods(this, "fork");
  }

  fork(): AsyncTeeBranch<T> {
    this.#tracker.refuseSpent();
    return new AsyncBranch(this.#source, this.#backlog!, this.#place.position);
  }

  override next(): Promise<IteratorResult<T, undefined>> {
    const backlog = this.#backlog;
    if (backlog === undefined || backlog.waits || backlog.isOverfull || !this.isReady) return super.next();
    return this.#place.position < backlog.items.end ? this.give(backlog.take(this.#place)) : this.askSource();
  }

  /** Other branches may be waiting for this one to leave. */
  override findCloseTime(): CloseTime {
    return "at-once";
  }

  /** Closing never waits for another branch. So a closed one takes what has been read, and then ends for lack of room. */
  protected nextItem(): T | End | Pending {
    const backlog = this.#backlog;
    if (backlog === undefined) return END;
    const { items, waits } = backlog;
    const place = this.#place;
    const mayNotWait = waits && !this.isOpen;
    if (place.position === items.end) {
      if (mayNotWait && backlog.isOverfull) return END;
      const item = this.#source.read();
      if (isEnd(item) || isPending(item)) return item;
      backlog.add(item);
    }
    if (!mayNotWait && !backlog.hasRoomFor(place)) return PENDING;
    const { start } = items;
    const item = backlog.take(place);
    this.#wakeIfRoomWasMade(backlog, start);
    return item;
  }

  protected override release(value: unknown, reason: unknown): Promise<CloseResult> | undefined {
    return this.#backlog && --this.#backlog.openBranches === 0 ? super.release(value, reason) : undefined;
  }

  protected override dropItems(): void {
    const backlog = this.#backlog;
    this.#backlog = undefined;
    if (!backlog) return;
    const { start } = backlog.items;
    backlog.leave(this.#place);
    this.#wakeIfRoomWasMade(backlog, start);
  }

  /** Waking the others after every read would take time in the square of their number. */
  #wakeIfRoomWasMade({ items, waits }: Backlog<T>, earlierStart: number): void {
    if (waits && items.start !== earlierStart) this.#source.readers.wakeSoon();
  }
}
