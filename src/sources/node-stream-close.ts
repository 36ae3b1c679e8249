// The steps of closing a Node stream, or one of its userland relatives.
import { propertyOf } from "../shapes.js";
import type { NodeStream } from "../stream-shapes.js";
import { isBroken, isNodesOwn } from "./node-stream-state.js";
import type { ErrorLog } from "./stream-errors.js";

/** Resolves after the promise jobs and the ticks that are queued now, on which streams send their events. */
export async function afterPendingJobs(): Promise<void> {
  // A tick that is asked for from a promise job runs after all of those.
  await Promise.resolve();
  // In a browser, userland streams use promise jobs or a timer in place of ticks.
  await new Promise((resolve) => (globalThis.process?.nextTick ?? setTimeout)(resolve));
}

export function isServerRequest(stream: NodeStream<unknown>): boolean {
  return Boolean(stream.method && stream.socket);
}

/** Destroying a server's request would take the socket of its response along, so that is out of its reach meanwhile. */
export function destroy(stream: NodeStream<unknown>): void {
  if (stream.destroyed) return;
  const { socket } = stream;
  const isDetached = isServerRequest(stream) && Reflect.set(stream, "socket", null);
  stream.destroy?.();
  if (isDetached) Reflect.set(stream, "socket", socket);
}

/** Up to `count` chunks that the stream has at hand, which its iterator would drop once it is destroyed. */
export function takeHeldChunks<T>(stream: NodeStream<T>, count: number): T[] {
  const chunks: T[] = [];
  if (count === 0 || !isNodesOwn(stream) || isBroken(stream) || hasOwnIterator(stream)) return chunks;
  while (chunks.length < count) {
    const chunk = stream.read?.();
    if (chunk === null || chunk === undefined) break;
    chunks.push(chunk);
  }
  return chunks;
}

/** The standard iterator is defined beside `pipe`. A subclass's own may give other items than `read()`. */
function hasOwnIterator(stream: NodeStream<unknown>): boolean {
  let owner: object | null = stream;
  while (owner && !Object.hasOwn(owner, Symbol.asyncIterator)) owner = Reflect.getPrototypeOf(owner);
  return !owner || !Object.hasOwn(owner, "pipe");
}

/**
 * Call this before the stream is destroyed, and its result afterwards. That waits for the "close" event, if one is
 * sure to come, and throws the error of the stream's clean-up.
 */
export function watchCleanUp(stream: NodeStream<unknown>): () => Promise<void> {
  const state = stream._readableState;
  const hasClosed = state?.closeEmitted ?? stream.destroyed;
  const log: ErrorLog = {};
  const closed = new Promise((resolve) => stream.on("close", resolve));
  if (!stream.destroyed && !isBroken(stream))
    stream.on("error", (error) => void (isEchoOfClose(error) || (log.first ??= { error })));

  return async () => {
    if (!hasClosed && (stream.destroying ?? (stream.destroyed && state?.emitClose))) await closed;
    if (log.first) throw log.first.error;
  };
}

/** Many streams report it as an error that they were closed before their end. */
function isEchoOfClose(error: unknown): boolean {
  const code = propertyOf(error, "code");
  return (
    propertyOf(error, "name") === "AbortError" ||
    code === "ABORT_ERR" ||
    code === "ERR_STREAM_PREMATURE_CLOSE"
  );
}
