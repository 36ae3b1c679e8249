import { NotIterableError } from "./errors/not-iterable-error.js";
import { hasMethod, isAsyncIterable, isIterable } from "./shapes.js";
import { isStream, openStream } from "./streams.js";

/** What a sync wrapper takes: an iterable or a bare `{ next }` iterator. */
export type Input<T> = Iterable<T> | Iterator<T>;

/** What an async wrapper takes. As in `for await`, promises in a sync source are awaited. */
export type AsyncInput<T> = AsyncIterable<T> | AsyncIterator<T> | Input<T | PromiseLike<T>>;

/** A sync or async iterator whose results have not been checked. */
export interface RawIterator {
  next(argument?: unknown): unknown;
  return?(value?: unknown): unknown;
  throw?(error: unknown): unknown;
}

export function checkInput(value: unknown, async: boolean, label: string | undefined): void {
  if (isIterable(value)) return;
  if (isAsyncIterable(value) || isStream(value) ? async : hasMethod(value, "next")) return;
  throw new NotIterableError(value, label);
}

/** The iterator of a value that passed `checkInput`. */
export function open(value: unknown, async: boolean): RawIterator {
  if (async && isStream(value)) return openStream(value);
  if (async && isAsyncIterable(value)) return value[Symbol.asyncIterator]();
  return isIterable(value) ? value[Symbol.iterator]() : (value as RawIterator);
}
