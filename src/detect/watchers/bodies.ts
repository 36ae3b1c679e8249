// Touching `Request` or `Response` loads Node's fetch, which takes time and installs its global dispatcher in
// place of the one that the program's own copy of undici would. So bodies are watched through their streams:
// before each use, fetch asks whether the stream is locked or disturbed, and the stack shows who is asking.
import { Readable } from "node:stream";
import { ReadableStream } from "node:stream/web";
import { hookGetter } from "../hooks.js";
import { isNode, type Frame } from "../places/frame.js";
import { isOwn } from "../places/place.js";
import { deepTrace, framesOf, type Trace } from "../places/trace.js";
import { report } from "../reporting/report.js";
import { isWatching } from "../unwatched.js";
import { checkNodeStream } from "./node-stream-readings.js";
import { historyOfUsed } from "./web-streams.js";

/** What Node's `stream.isDisturbed` asks. */
const DISTURBED = Symbol.for("nodejs.stream.disturbed");

const USES_BODY = /^new _?(Request|Response)$|(^|\.)(arrayBuffer|blob|bytes|clone|formData|json|text)$/;

const isInFetch = ({ file }: Frame): boolean => /^node:.*undici|[\\/]undici[\\/]lib[\\/]/.test(file);

/** Whether the stack leads straight to a use of a body, and not to `bodyUsed` or the program's own check. */
function isUseOfBody(trace: Trace): boolean {
  for (const frame of framesOf(trace)) {
    if (isInFetch(frame) && USES_BODY.test(frame.name)) return true;
    if (!isInFetch(frame) && !isOwn(frame) && !isNode(frame)) return false;
  }
  return false;
}

function checkBody(stream: object, isUnusable: unknown): void {
  const used = isUnusable && isWatching() ? historyOfUsed(stream) : undefined;
  if (!used) return;
  const second = deepTrace(checkBody);
  if (!isUseOfBody(second)) return;
  const { history, pass } = used;
  const { itemsRead } = history;
  report({ kind: "Request or Response body", ending: "exhausted", itemsRead, first: pass.trace, second });
}

/** Given no answer here, Node goes on to ask `readableDidRead`, as it does without the detector. */
function checkNodeStreamAsBody(this: unknown): undefined {
  if (!(this instanceof Readable) || !this.readableDidRead || !isWatching()) return;
  const trace = deepTrace(checkNodeStreamAsBody);
  if (isUseOfBody(trace)) checkNodeStream(this, { trace, style: "events" });
}

export function watchBodies(): void {
  hookGetter(ReadableStream.prototype, "locked", checkBody);
  hookGetter(ReadableStream.prototype, DISTURBED, checkBody);
  Reflect.defineProperty(Readable.prototype, DISTURBED, { configurable: true, get: checkNodeStreamAsBody });
}
