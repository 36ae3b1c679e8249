// A server or a client throws away the rest of a body to free its connection. It makes the same calls as a reader.
import { isDependency } from "../places/frame.js";
import type { Place } from "../places/place.js";
import { framesOf, type Trace } from "../places/trace.js";

/** Drains that look at the chunks, to count them: undici's and @hono/node-server's. */
const KNOWN_DRAINS = [/BodyReadable\.dump$/, /(^|\.)drainIncoming$/];

/** Enough to get past the wrappers of `on`. */
const NEAREST_FRAMES = 6;

const NO_PARAMETERS = /^(async\s*)?(function\b\s*)?[\w$]*\s*\(\s*\)/;

/** A function's `length` would not do: it is 0 for a wrapper that passes everything on. */
function canSeeChunks(listener: unknown): boolean {
  if (typeof listener !== "function") return true;
  const source = Function.prototype.toString.call(listener);
  return !NO_PARAMETERS.test(source) || /\barguments\b|\[native code\]/.test(source);
}

export function isDrain(trace: Trace, { frame }: Place, listener: unknown): boolean {
  if (frame && isDependency(frame) && !canSeeChunks(listener)) return true;
  const nearest = framesOf(trace).slice(0, NEAREST_FRAMES);
  return nearest.some(({ name }) => KNOWN_DRAINS.some((drain) => drain.test(name)));
}
