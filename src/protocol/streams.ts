import type { ConsumedReason } from "./errors/consumed-error.js";
import { hasMethod, isAsyncIterable } from "./shapes.js";

/**
 * The members of a web stream, a Node stream and a readline interface that matter here. They are told
 * apart by shape, because the root entry imports nothing.
 */
export interface Stream {
  getReader?(): WebReader;
  cancel?(): Promise<void>;
  locked?: boolean;

  iterator?(options: { destroyOnReturn: boolean }): AsyncIterator<unknown>;
  pipe?: unknown;
  on?(event: "error", listener: (error: unknown) => void): unknown;
  destroy?(error?: unknown): void;
  readableEnded?: boolean;
  destroyed?: boolean;
  errored?: unknown;
  method?: unknown;
  socket?: unknown;

  question?: unknown;
  close?(): void;
  closed?: unknown;
}

interface WebReader {
  read(): Promise<IteratorResult<unknown>>;
  cancel(): Promise<void>;
  releaseLock(): void;
}

/** A stream has one position, however many iterators it hands out. */
export function isStream(value: unknown): value is Stream {
  return (
    hasMethod(value, "getReader") ||
    (isAsyncIterable(value) &&
      hasMethod(value, "on") &&
      (hasMethod(value, "pipe") || hasMethod(value, "question")))
  );
}

/** A Node stream keeps its error for the first read, but with no listener it would end the process. */
export function watchStream(stream: Stream): void {
  if (stream.pipe) stream.on!("error", (error) => stream.destroy?.(error));
}

/** Why the stream cannot be read from its start, if it shows that. */
export function streamEnding(stream: Stream): ConsumedReason | undefined {
  if (stream.locked) return "in-use";
  if (stream.readableEnded) return "exhausted";
  // A stream that broke gives its own error to the first read, and that says more than CONSUMED.
  return !stream.errored && (stream.destroyed || stream.closed === true) ? "closed" : undefined;
}

/** An iterator over the stream. With `keepOpen`, its `return()` only lets go of the stream. */
export function openStream(stream: Stream, keepOpen?: boolean): AsyncIterator<unknown> {
  if (!stream.getReader) {
    if (keepOpen && stream.iterator) return stream.iterator({ destroyOnReturn: false });
    const iterator = (stream as AsyncIterable<unknown>)[Symbol.asyncIterator]();
    return keepOpen ? { next: () => iterator.next() } : iterator;
  }

  // A web stream's own iterator queues return() behind a stalled read. A reader can cancel at once.
  const reader = stream.getReader();
  return {
    async next() {
      let result;
      try {
        return (result = await reader.read());
      } finally {
        if (!result || result.done) reader.releaseLock();
      }
    },
    async return(value?: unknown) {
      const cancelled = keepOpen || reader.cancel();
      reader.releaseLock();
      await cancelled;
      return { value, done: true };
    },
  };
}

/**
 * Stops a stream where its iterator's `return()` would not. `idle` says that an iterator is open with no
 * read in flight, which is the one state in which a Node stream's iterator does the job.
 */
export function stopStream(stream: Stream, idle: boolean): Promise<void> | undefined {
  if (stream.getReader) return stream.locked ? undefined : stream.cancel?.();
  if (stream.question) stream.close?.();
  // Destroying a server's request would take the socket of its response along.
  else if (!idle && !(stream.method && stream.socket)) stream.destroy?.();
  return undefined;
}
