// Where a Node stream stands. Each of its userland relatives shows that in its own way.
import type { NodeStream } from "../stream-shapes.js";
import { watchErrors } from "./stream-errors.js";

export function isNodesOwn(stream: NodeStream<unknown>): boolean {
  return stream.readableEnded !== undefined;
}

export function hasEnded(stream: NodeStream<unknown>): boolean | undefined {
  const state = stream._readableState;
  // In turn: Node, minipass, readable-stream 3 and streamx.
  return stream.readableEnded ?? stream.emittedEnd ?? state?.endEmitted ?? state?.ended;
}

/** An empty stream can end by itself. One that cannot say whether it was read ends only when it is. */
export function wasRead(stream: NodeStream<unknown>): boolean {
  return (
    stream.readableDidRead ?? (stream.emittedEnd === undefined || Boolean(stream.flowing || stream.paused))
  );
}

export function errorOf(stream: NodeStream<unknown>): { readonly error: unknown } | undefined {
  const error = stream.errored ?? stream._readableState?.error;
  return error ? { error } : watchErrors(stream).first;
}

export function isBroken(stream: NodeStream<unknown>): boolean {
  return !hasEnded(stream) && (stream.destroyed === true || errorOf(stream) !== undefined);
}
