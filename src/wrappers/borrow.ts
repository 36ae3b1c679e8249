import { asyncCaller, syncCaller } from "../errors/caller.js";
import { ignore } from "../ignore.js";
import { AsyncPlainIterator } from "../iteration/async-one-shot.js";
import { closeResult, PlainIterator } from "../iteration/sync-one-shot.js";
import { hasMethod } from "../shapes.js";
import { adapt } from "../sources/adapt.js";
import type { Adapter } from "../sources/adapter.js";
import { AsyncSource } from "../sources/async-source.js";
import { unwatched } from "../sources/detector.js";
import { checkInput, isIterator, openIterator } from "../sources/iterator.js";
import { canGoOnAfterLimit, SPENT } from "../sources/spent.js";
import { SyncSource } from "../sources/sync-source.js";
import { isStream } from "../stream-shapes.js";
import type { AsyncGuarded, Guarded } from "../types/guarded.js";
import type { AsyncInput, Input } from "../types/input.js";
import type { LabelOptions } from "../types/options.js";

/** A view that may be looped over again and again. Each loop goes on where the last one stopped. */
export interface Borrowed<T> extends Omit<Guarded<T>, typeof Symbol.iterator> {
  [Symbol.iterator](): Borrowed<T>;
}

/** The async {@link Borrowed}. */
export interface AsyncBorrowed<T> extends Omit<AsyncGuarded<T>, typeof Symbol.asyncIterator> {
  [Symbol.asyncIterator](): AsyncBorrowed<T>;
}

/** A view reads through this stand-in, so that the input itself is never closed or put on record. */
function standInFor<Result>(input: unknown, next: (argument?: unknown) => Result): { next: typeof next } {
  return hasMethod(input, SPENT) ? canGoOnAfterLimit({ next }) : { next };
}

class BorrowedIterator<T> extends PlainIterator<T> implements Borrowed<T> {
  constructor(input: Input<T>, options: LabelOptions | undefined) {
    const caller = syncCaller("borrow", options);
    checkInput(input, caller);
    // An iterator is stepped as it is: asking it for an iterator would start a traversal, or reset it.
    let iterator = isIterator<T>(input) ? input : undefined;
    const standIn = standInFor(input, (argument) =>
      (iterator ??= unwatched(() => openIterator(input))).next(argument),
    );
    super(SyncSource.of<T>(standIn, caller), { isBorrowed: true });
  }

  protected override release(): undefined {}
}

class AsyncBorrowedIterator<T> extends AsyncPlainIterator<T> implements AsyncBorrowed<T> {
  readonly #release: () => Promise<void> | undefined;

  constructor(input: AsyncInput<T>, options: LabelOptions | undefined) {
    const caller = asyncCaller("borrowAsync", options);
    const isStepped = !isStream(input) && isIterator<T>(input);
    const adapter: Adapter<T> = adapt<T>(
      isStepped ? { next: (argument) => input.next(argument) } : input,
      caller,
      true,
    );
    adapter.watch?.();

    let isOpen = false;
    const standIn = standInFor(input, async (argument) => {
      if (!isOpen) unwatched(() => adapter.open());
      isOpen = true;
      return adapter.read(argument);
    });
    super(AsyncSource.of<T>(standIn, caller), { isBorrowed: true });
    this.#release = () => {
      if (adapter.release) isOpen = false;
      return adapter.release?.();
    };
  }

  /** A stream is let go of after the reads that are pending, and this does not wait for those. */
  override async return(value?: PromiseLike<undefined>): Promise<IteratorResult<T, undefined>> {
    if (this.pendingCalls === 0) await this.#release();
    else this.inTurn(this.#release).catch(ignore);
    return closeResult(undefined, await value);
  }

  override async throw(error?: unknown): Promise<IteratorResult<T, undefined>> {
    await this.return();
    throw error;
  }
}

/**
 * A view that `break`, destructuring and `take()` cannot close: the way to resume an iterator on purpose.
 * It is not guarded, and closing the iterator stays your job.
 *
 * @param iterator - An iterator, or an iterable to take one iterator from.
 * @param options - `label`.
 * @throws `NOT_ITERABLE` if `iterator` cannot be read.
 *
 * @example
 * ```ts
 * import { borrow } from "reiterable";
 *
 * function* lines() {
 *   yield* ["header", "a", "b"];
 * }
 * const file = lines();
 * const [header] = borrow(file);
 * console.log(header, [...file]); // => header [ 'a', 'b' ]
 * ```
 */
export function borrow<T>(iterator: Input<T>, options?: LabelOptions): Borrowed<T> {
  return new BorrowedIterator(iterator, options);
}

/**
 * {@link borrow} for async iterators. A stream is left open and unlocked when a loop over the view stops.
 *
 * @param iterator - A stream, an iterator, or an iterable to take one iterator from.
 * @param options - `label`.
 * @throws `NOT_ITERABLE` if `iterator` cannot be read.
 *
 * @example
 * ```ts
 * import { borrowAsync } from "reiterable";
 *
 * async function* packets() {
 *   yield* ["hello", "data"];
 * }
 * const wire = packets();
 * for await (const packet of borrowAsync(wire)) if (packet === "hello") break;
 * for await (const packet of wire) console.log(packet); // => data
 * ```
 */
export function borrowAsync<T>(iterator: AsyncInput<T>, options?: LabelOptions): AsyncBorrowed<T> {
  return new AsyncBorrowedIterator<T>(iterator, options);
}
