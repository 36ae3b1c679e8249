import { checkInput, open, type AsyncInput, type Input, type RawIterator } from "../protocol/open.js";
import type { LabelOptions } from "../protocol/options.js";
import { ignore } from "../protocol/ignore.js";
import type { Found } from "../protocol/reader.js";
import { Relay } from "../protocol/relay.js";
import { hasMethod } from "../protocol/shapes.js";
import type { Source } from "../protocol/source.js";
import { SPENT } from "../protocol/spent.js";
import { isStream, openStream } from "../protocol/streams.js";
import { ASYNC, oneShotOf, SYNC, type Twin } from "./guarded/twins.js";
import type { AsyncGuarded, Guarded } from "./types/guarded.js";

/** A view that may be looped over again and again. Each loop goes on where the last one stopped. */
export interface Borrowed<T> extends Omit<Guarded<T>, typeof Symbol.iterator> {
  [Symbol.iterator](): Borrowed<T>;
}

/** The async {@link Borrowed}. */
export interface AsyncBorrowed<T> extends Omit<AsyncGuarded<T>, typeof Symbol.asyncIterator> {
  [Symbol.asyncIterator](): AsyncBorrowed<T>;
}

/** Reads through stand-ins for the value, so that the value itself is never closed or put on record. */
class Loan<T> extends Relay<T> {
  declare private readonly factory: () => Source<unknown>;

  constructor(renew: () => Source<unknown>) {
    super(renew());
    this.factory = renew;
  }

  override close(): unknown {
    const { source } = this;
    // A read in flight still needs its stand-in, and a failure must not be forgotten.
    if (source.reading || source.more === false) return undefined;
    this.attach(this.factory());
    return source.close();
  }

  /** The end is not kept, because a cursor underneath can be revived. */
  override poll(): Found {
    const found = super.poll();
    if (this.source.usage.state === "exhausted") this.attach(this.factory());
    return found;
  }
}

function lend(twin: Twin, value: unknown, { label }: LabelOptions = {}): object {
  checkInput(value, twin.async, label);
  // An iterator is stepped as it is: asking it for an iterator would start a traversal, or reset it.
  let iterator = hasMethod(value, "next") ? (value as RawIterator) : undefined;

  const standIn = (): object =>
    twin.async && isStream(value)
      ? { [Symbol.asyncIterator]: () => openStream(value, true) }
      : {
          next: (argument: unknown) => (iterator ??= open(value, twin.async)).next(argument),
          [SPENT]: hasMethod(value, SPENT) ? ignore : undefined,
        };
  return oneShotOf(twin, new Loan(() => new twin.Source(standIn(), { label })), { borrowed: true });
}

/**
 * A view that `break`, destructuring and `take()` cannot close: the way to resume an iterator on purpose.
 * It is not guarded, and closing the iterator stays your job.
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
  return lend(SYNC, iterator, options) as Borrowed<T>;
}

/**
 * {@link borrow} for async iterators. A stream is left open and unlocked when a loop over the view stops.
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
  return lend(ASYNC, iterator, options) as AsyncBorrowed<T>;
}
