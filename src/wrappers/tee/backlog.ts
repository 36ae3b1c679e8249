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
  private places: Place[] = [];
  /** How many places are at the start of `items`. Counting them spares most reads a search for the slowest. */
  private slowest = 0;

  constructor(limits: Limits, waits: boolean) {
    this.items = limits.createBuffer();
    this.waits = waits;
    this.limits = limits;
  }

  join(position: number): Place {
    const place = { position };
    this.places.push(place);
    this.openBranches++;
    if (position === this.items.start) this.slowest++;
    return place;
  }

  /** Drops the items that only this place still needed. Returns whether that may have made room. */
  leave(place: Place): boolean {
    this.places = this.places.filter((other) => other !== place);
    while (this.recount() === 0 && this.items.size > 0) this.items.shift();
    return true;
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
    if (position !== items.start || --this.slowest > 0) return items.at(position);
    const item = items.shift();
    this.recount();
    return item;
  }

  /** Only the newest item can be one too many. It waits in the backlog, so nothing is lost. */
  private mayExceedLimits({ position }: Place): boolean {
    const { items } = this;
    if (position + 1 < items.end) return true;
    // Nothing is kept for the last reader of an item. And with no room at all, branches would wait for each other.
    if (position === items.start && (this.slowest === 1 || this.waits)) return true;
    if (this.waits) return false;
    throw this.limits.error("branch", items.size);
  }

  /** Counts the slowest anew, after the start of `items` has moved or a branch has left. */
  private recount(): number {
    const { items } = this;
    const places = this.places;
    let slowest = places.length;
    if (items.size > 0) {
      for (let at = 0; at < places.length; at++) if (places[at]?.position !== items.start) slowest--;
    }
    return (this.slowest = slowest);
  }
}
