import type { Resume, Source } from "./source.js";

/** Whether there is an item, or `undefined` if it takes a pull to know. */
export type Found = boolean | undefined;

/**
 * One position in a source, written without knowing whether that source is sync or async. The iterator on
 * top calls `poll`, and `pull` for as long as there is no answer. An async one awaits each pull.
 *
 * The answer and the item come apart, and endings are left to the caller, so that these methods allocate
 * nothing and stay small enough to be inlined into the user's loop.
 */
export abstract class Reader<T> {
  declare source: Source<unknown>;

  constructor(source: Source<unknown>) {
    this.source = source;
  }

  /** It is `false` once the source is over, for whatever reason. It never calls into the source. */
  abstract poll(): Found;

  /** Hands over the item that `poll` found. */
  abstract takeItem(): T;

  /** For a sync source this is all that a pull does, so the sync iterator goes straight to the source. */
  pull(argument?: unknown, resume?: Resume): unknown {
    return this.source.pull(argument, resume);
  }

  /**
   * A sync shortcut for when `poll` has no answer: it pulls, and hands the item over at once. It gives
   * `undefined` to leave the outcome to `poll`, so an `undefined` item always goes that way.
   */
  step(_argument: unknown): unknown {
    return undefined;
  }

  /** This reader asks for no further item. Returns what closing the source gave, if it came to that. */
  close(value?: unknown): unknown {
    return this.source.close(value);
  }

  /** Follows `close` once no read is in flight: let go of what is held. */
  release?(): void;
}
