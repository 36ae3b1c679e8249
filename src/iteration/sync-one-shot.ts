import type { Usage } from "../errors/consumed-error.js";
import { isIterable } from "../shapes.js";
import { END } from "../sources/markers.js";
import { SPENT } from "../sources/spent.js";
import { SyncSource } from "../sources/sync-source.js";
import type { Guarded } from "../types/guarded.js";
import { withGuardedHelpers, type HelperHost } from "./helpers.js";
import { ReuseTracker, type TrackerOptions } from "./reuse-tracker.js";
import type { Frame } from "./trace.js";
import { baseClass, disposeKey, type Described, type Description } from "./wrapper-base.js";

type Base = new () => Disposable & { readonly "~passes": "one" };

function createBase(): Base {
  return baseClass(
    "Guarded",
    withGuardedHelpers(function* () {}),
    {
      "~passes": "one",
      [SPENT](this: SyncOneShot<unknown>) {
        return this.findSpent();
      },
      [disposeKey("dispose")](this: SyncOneShot<unknown>) {
        this.return();
      },
    },
  );
}

const IteratorBase: Base = /* @__PURE__ */ createBase();

/** The result of `return(value)`: the source's own return value if closing it gave one. */
export function closeResult<Return>(
  answer: IteratorResult<unknown, unknown> | undefined,
  value: Return | undefined,
): IteratorReturnResult<Return> {
  // As in a generator's own type, `return()` without a value is taken to give a `Return`.
  return { value: (answer?.done ? answer.value : value) as Return, done: true };
}

/**
 * All of a guarded one-shot but `next()`. Each wrapper has its own, and its own references to the tracker and the
 * source, because the engine optimises a method for the objects that it has seen.
 */
export abstract class SyncOneShot<T, Return = undefined, Next = unknown>
  extends IteratorBase
  implements Guarded<T, Return, Next>, Described, HelperHost
{
  readonly #tracker: ReuseTracker;

  constructor(tracker: ReuseTracker) {
    super();
    this.#tracker = tracker;
  }

  abstract next(argument?: Next): IteratorResult<T, Return>;

  /** Lets go of what this iterator holds. Returns what closing the source gave, if it came to that. */
  protected abstract release(value: unknown): IteratorResult<unknown, unknown> | undefined;

  [Symbol.iterator](): this {
    const tracker = this.#tracker;
    tracker.startTraversal();
    if (tracker.needsTrace) tracker.recordTrace(this[Symbol.iterator]);
    return this;
  }

  return(value?: Return): IteratorResult<T, Return> {
    if (this.#tracker.isOver) return closeResult(undefined, value);
    this.#tracker.close(this.return);
    return closeResult(this.release(value), value);
  }

  throw(error?: unknown): IteratorResult<T, Return> {
    this.return();
    throw error;
  }

  describe(): Description {
    return { caller: this.#tracker.source.caller, usage: this.#tracker };
  }

  findSpent(): Usage | undefined {
    return this.#tracker.findSpent();
  }

  startChain(entry: Frame): () => void {
    return this.#tracker.startChain(entry);
  }

  guardChain<Chain>(chain: Chain): Chain | Guarded<unknown> {
    const { source, options } = this.#tracker;
    if (options.isBorrowed || !isIterable(chain)) return chain;
    return new PlainIterator(SyncSource.of(chain, source.caller), { trace: options.trace });
  }
}

/** A guarded one-shot that is the only reader of its source, and hands on each item as it comes. */
export class PlainIterator<T> extends SyncOneShot<T> {
  readonly #tracker: ReuseTracker;
  readonly #source: SyncSource<T>;

  constructor(source: SyncSource<T>, options?: TrackerOptions) {
    const tracker = new ReuseTracker(source, options);
    super(tracker);
    this.#tracker = tracker;
    this.#source = source;
  }

  next(argument?: unknown): IteratorResult<T, undefined> {
    const tracker = this.#tracker;
    if (tracker.needsTrace) tracker.recordTrace(this.next);
    return tracker.toResult(tracker.isOver ? END : this.#source.read(argument));
  }

  protected release(value: unknown): IteratorResult<T, unknown> | undefined {
    return this.#source.close(value);
  }
}
