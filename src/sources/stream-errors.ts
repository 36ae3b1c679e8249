import type { Emitter } from "../stream-shapes.js";

/** The first error that a stream emitted. It is in a box, because it may be any value. */
export interface ErrorLog {
  first?: { readonly error: unknown };
}

const logs = /* @__PURE__ */ new WeakMap<Emitter, ErrorLog>();

/**
 * Keeps a stream's error for its next read. With no listener the error would end the process, and most
 * userland streams forget it. However many wrappers a stream has, it gets one listener.
 */
export function watchErrors(stream: Emitter): ErrorLog {
  const known = logs.get(stream);
  if (known) return known;
  const log: ErrorLog = {};
  logs.set(stream, log);
  stream.on("error", (error) => void (log.first ??= { error }));
  return log;
}

/** What Node's own streams throw when they are destroyed before their end. */
export function prematureCloseError(): Error {
  const error = new Error("The stream was destroyed before its end.");
  return Object.assign(error, { code: "ERR_STREAM_PREMATURE_CLOSE" });
}
