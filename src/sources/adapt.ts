import type { Caller } from "../errors/caller.js";
import { NotIterableError } from "../errors/not-iterable-error.js";
import { isAsyncIterable, isIterable } from "../shapes.js";
import { isNodeStream, isPipeOnlyStream, isReadline, isWebStream } from "../stream-shapes.js";
import type { AsyncInput } from "../types/input.js";
import type { Adapter } from "./adapter.js";
import { IteratorAdapter } from "./async-iterator.js";
import { isIterator } from "./iterator.js";
import { NodeStreamAdapter } from "./node-stream.js";
import { PipeOnlyStreamAdapter } from "./pipe-only-stream.js";
import { ReadlineAdapter } from "./readline.js";
import { WebStreamAdapter } from "./web-stream.js";

/**
 * The adapter for this kind of input. That of a borrowed input never closes it.
 *
 * @throws `NOT_ITERABLE` if an async wrapper cannot read `input`.
 */
export function adapt<T>(input: AsyncInput<T>, caller: Caller, isBorrowed = false): Adapter<T> {
  if (isWebStream<T>(input)) return new WebStreamAdapter(input, caller, isBorrowed);
  if (isNodeStream<T>(input)) return new NodeStreamAdapter(input, isBorrowed);
  if (isReadline<T>(input)) return new ReadlineAdapter(input);
  if (isPipeOnlyStream(input)) return new PipeOnlyStreamAdapter(input);
  if (isAsyncIterable(input) || isIterable(input) || isIterator(input))
    return new IteratorAdapter<T>(input, caller);
  throw new NotIterableError(input, caller);
}
