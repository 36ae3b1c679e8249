import { asyncCaller } from "../errors/caller.js";
import type { ConsumedReason } from "../errors/consumed-error.js";
import { AsyncPlainIterator } from "../iteration/async-one-shot.js";
import { refuseSecondPass } from "../iteration/stream-passes.js";
import { AsyncSource } from "../sources/async-source.js";
import type { AsyncInput } from "../types/input.js";
import type { AsyncOptions } from "../types/options.js";

// eslint-disable-next-line @typescript-eslint/ban-ts-comment -- whether there is an error depends on the consumer
/** @ts-ignore A project with neither the DOM's types nor Node's has no such type, and must still compile. */
export type WebStreamOf<T> = ReadableStream<T>;

/**
 * A web `ReadableStream` over one pass of a source, as `fetch` takes for a body. It reads on demand, and
 * cancelling it closes that pass. Make a new one for each attempt: a second loop or pipe throws `CONSUMED`.
 *
 * @param source - A stream, or a sync or async iterable or iterator. Each item becomes one chunk, as it is.
 * @param options - `label`, `signal` and `closeTimeout`.
 * @throws `NOT_ITERABLE` if `source` cannot be read, and `CONSUMED` if it is known to be spent.
 *
 * @example
 * ```ts
 * import { replayAsync, toStream } from "reiterable";
 *
 * const body = replayAsync(new Blob(["report"]).stream(), { maxBytes: 2 ** 20 });
 * const send = () => new Response(toStream(body)).text();
 * console.log(await send(), await send()); // => report report
 * ```
 */
export function toStream<T>(source: AsyncInput<T>, options?: AsyncOptions): WebStreamOf<T> {
  const items = AsyncSource.of<T>(source, asyncCaller("toStream", options), options);
  const pass = new AsyncPlainIterator(items);
  const findEnding = (): ConsumedReason | undefined => {
    const { state } = pass.describe().usage;
    return state === "in-use" ? undefined : state;
  };
  const stream = new ReadableStream<T>(
    {
      async pull(controller) {
        const result = await pass.next();
        if (findEnding() === "closed") return;
        if (result.done) controller.close();
        else controller.enqueue(result.value);
      },
      async cancel(reason?: undefined) {
        await pass.return(reason);
      },
    },
    // The default would read one item before anybody asks for it.
    { highWaterMark: 0 },
  );
  return refuseSecondPass(
    stream,
    [Symbol.asyncIterator, "values", "pipeTo", "pipeThrough"],
    items,
    findEnding,
  );
}
