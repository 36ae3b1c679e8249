import type { ChunkedBuffer } from "../../iteration/chunked-buffer.js";
import type { Limits } from "../../iteration/limits.js";

/** Where one branch stands. */
export interface Place {
  position: number;
}

/** The items between the slowest branch of a tee and the fastest. */
export class Backlog<T> {
  /** Starts at the slowest branch's position. */
  readonly items: ChunkedBuffer<T>;
  /** Whether a branch that is too far ahead waits, rather than throws. */
  readonly waits: boolean;
  /** How many branches have not been closed. */
  openBranches = 0;
  private readonly limits: Limits;
  /**
   * How many branches stand at each position from the start of `items` to their end, so that nothing has to search
   * for the slowest. It is a ring, whose length is a power of two.
   */
  private counts = new Int32Array(4);
  private mask = 3;

  constructor(limits: Limits, waits: boolean) {
    this.items = limits.createBuffer();
    this.waits = waits;
    this.limits = limits;
  }

  join(position: number): Place {
    this.openBranches++;
    this.count(position, 1);
    return { position };
  }

  /** Drops the items that only this place still needed. */
  leave({ position }: Place): void {
    const { items } = this;
    this.count(position, -1);
    while (items.size > 0 && this.count(items.start, 0) === 0) items.shift();
    this.fitCounts();
  }

  add(item: T): void {
    this.fitCounts();
    this.items.push(item);
  }

  /** Whether it holds the one item too many. */
  get isOverfull(): boolean {
    return !this.limits.allows(this.items.size, this.items.bytes);
  }

  /** Whether the item at this place may be taken, although it then has to be kept for slower branches. */
  hasRoomFor(place: Place): boolean {
    return !this.isOverfull || this.mayExceedLimits(place);
  }

  take(place: Place): T {
    const { items } = this;
    const position = place.position++;
    this.count(position + 1, 1);
    return this.count(position, -1) === 0 && position === items.start ? items.shift() : items.at(position);
  }

  /** Only the newest item can be one too many. It waits in the backlog, so nothing is lost. */
  private mayExceedLimits({ position }: Place): boolean {
    const { items } = this;
    if (position + 1 < items.end) return true;
    // Nothing is kept for the last reader of an item. And with no room at all, branches would wait for each other.
    if (position === items.start && (this.count(position, 0) === 1 || this.waits)) return true;
    if (this.waits) return false;
    throw this.limits.error("branch", items.size);
  }

  /** Adds `change` to the number of branches at `position`, and returns the new number. */
  private count(position: number, change: number): number {
    return (this.counts[position & this.mask]! += change);
  }

  /** Makes room in the ring for one more position, and gives back room that is far too much. */
  private fitCounts(): void {
    const { size } = this.items;
    if (size >= this.mask || size < (this.mask >> 3) - 128) this.resizeCounts();
  }

  private resizeCounts(): void {
    const { counts, mask, items } = this;
    this.counts = new Int32Array(2 ** Math.ceil(Math.log2(items.size + 2)));
    this.mask = this.counts.length - 1;
    for (let at = items.start; at <= items.end; at++) this.count(at, counts[at & mask]!);
  }
}
