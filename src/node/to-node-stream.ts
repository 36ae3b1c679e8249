import { Readable } from "node:stream";
import { asyncCaller, type Caller } from "../errors/caller.js";
import type { ConsumedReason } from "../errors/consumed-error.js";
import { validationError } from "../errors/validation-error.js";
import { AsyncPlainIterator } from "../iteration/async-one-shot.js";
import { refuseSecondPass } from "../iteration/stream-passes.js";
import { AsyncSource } from "../sources/async-source.js";
import type { AsyncInput } from "../types/input.js";
import type { AsyncOptions } from "../types/options.js";

// eslint-disable-next-line @typescript-eslint/ban-ts-comment -- whether there is an error depends on the consumer
/** @ts-ignore Node's `Readable`, named without an import, so that a project without Node's types still compiles. */
export type NodeReadable = InstanceType<ReturnType<typeof process.getBuiltinModule<"stream">>["Readable"]>;

export interface NodeStreamOptions extends AsyncOptions {
  /** Hand on each item as it is. By default the items must be bytes or strings, and the stream gives bytes. */
  readonly objectMode?: boolean | undefined;
}

/** A Node stream would take `null` for its end, and in byte mode skip `undefined`. */
function checkChunk(item: unknown, index: number, objectMode: boolean, caller: Caller): void {
  if (objectMode ? item !== null : typeof item === "string" || ArrayBuffer.isView(item)) return;
  const message = objectMode
    ? "expected anything but null, which a Node stream cannot carry"
    : "expected bytes or a string; set objectMode for other items";
  throw validationError(message, [{ message, path: [index] }], caller, index);
}

function toBytes<T>(chunk: T): T | Uint8Array {
  return ArrayBuffer.isView(chunk) ? new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength) : chunk;
}

/** A loop that stops early destroys a stream with an `AbortError`. */
function endingOf({ readableEnded, destroyed, errored }: Readable): ConsumedReason | undefined {
  if (readableEnded) return "exhausted";
  if (!destroyed) return undefined;
  return errored && errored.name !== "AbortError" ? "failed" : "closed";
}

/**
 * A Node `Readable` over one pass of a source, as axios and node-fetch take for a body. It starts to read when it
 * is read, and destroying it closes that pass. Make a new one for each attempt: a second loop or pipe throws
 * `CONSUMED`.
 *
 * @param source - A stream, or a sync or async iterable or iterator. An item that the stream cannot carry makes it
 * fail with `INVALID`.
 * @param options - `label`, `objectMode`, `signal` and `closeTimeout`.
 * @throws `NOT_ITERABLE` if `source` cannot be read, and `CONSUMED` if it is known to be spent.
 *
 * @example
 * ```ts
 * import { text } from "node:stream/consumers";
 * import { replayAsync } from "reiterable";
 * import { toNodeStream } from "reiterable/node";
 *
 * const body = replayAsync(new Blob(["report"]).stream(), { maxBytes: 2 ** 20 });
 * console.log(await text(toNodeStream(body)), await text(toNodeStream(body))); // => report report
 * ```
 */
export function toNodeStream<T>(source: AsyncInput<T>, options: NodeStreamOptions = {}): NodeReadable {
  const caller = asyncCaller("toNodeStream", options);
  const { objectMode = false } = options;
  // The items of a Buffer are numbers, which byte mode could only refuse.
  const chunks: AsyncInput<unknown> = !objectMode && source instanceof Uint8Array ? [source] : source;
  const items = AsyncSource.of(chunks, caller, options);
  const pass = new AsyncPlainIterator(items);
  let index = 0;

  async function pushNext(stream: Readable): Promise<void> {
    const { done, value } = await pass.next();
    if (done) return void stream.push(null);
    checkChunk(value, index++, objectMode, caller);
    stream.push(objectMode ? value : toBytes(value));
  }

  const readable = new Readable({
    objectMode,
    read() {
      // A stream takes a falsy error for none, so it gets one that says what was thrown.
      pushNext(this).catch((error: Error) =>
        this.destroy(error || new Error(`The source threw ${String(error)}.`)),
      );
    },
    destroy(error, callback) {
      pass.return().then(
        () => callback(error),
        // An abort that ends the wait is no error of a stream that has been destroyed, and may have no listener.
        (closingError: Error) => callback(error ?? (options.signal?.aborted ? null : closingError)),
      );
    },
  });
  // `iterator()` is left alone, since it is the way to go on with a stream.
  return refuseSecondPass(readable, [Symbol.asyncIterator, "pipe"], items, () => endingOf(readable));
}
