// Who has read each Node stream, and whether a new reader would miss chunks because of that.
import { Socket } from "node:net";
import type { Readable, Stream } from "node:stream";
import { propertyOf } from "../../shapes.js";
import { framesOf, type Trace } from "../places/trace.js";
import type { Ending, Finding, Role } from "../reporting/finding.js";
import { report, reportUnless } from "../reporting/report.js";
import { settings } from "../settings.js";
import { isDrain } from "./drains.js";
import { hasWholeBody, isOutgoingRequest, isServerRequest, watchOutgoingRequests } from "./http-requests.js";

/** Node's streams, those of readable-stream and pipe-only ones all inherit from `Stream`. */
export type AnyStream = Stream & { _readableState?: object } & Partial<
    Pick<Readable, "destroyed" | "errored" | "readableEnded" | "readableFlowing">
  >;

/**
 * How a pass takes the chunks: from a loop, from `data` events (as a pipe does), by calling `read()`,
 * or by dropping them with `resume()`.
 */
type Style = "loop" | "events" | "by-hand" | "resume";

/** Somebody who begins to read. */
interface Reader {
  trace: Trace;
  style: Style;
  listener?: unknown;
  destination?: unknown;
}

/** The pass that has the stream now, with any that were set up together with it. */
interface Reading {
  trace: Trace;
  style: Style;
  chunks: number;
  /** The chunks that a program has emitted itself, after the end. */
  lateChunks: number;
  hasEnded: boolean;
  /** Whether the stream, too, said that it had ended. */
  wasMarkedEnded?: boolean | undefined;
  /** Whether its last act was `unshift()`, which leaves the rest to the next reader. */
  hasPutBack: boolean;
  /** Where it was piped, until the stream ends. */
  destination?: unknown;
}

const readings = new WeakMap<object, Reading>();

/** A stream that is given the state of another, as Next.js refills a request, has that one's chunks and history. */
function keyOf(stream: AnyStream): object {
  const state = stream._readableState;
  return typeof state === "object" && state !== null ? state : stream;
}

function readingOf(stream: AnyStream): Reading | undefined {
  const reading = readings.get(keyOf(stream));
  const isRewound = reading?.wasMarkedEnded && !stream.readableEnded;
  return isRewound ? undefined : reading;
}

/** A reader in another style may only be after a header. */
function takesEverything(style: Style): boolean {
  return style === "loop" || style === "events";
}

function isAttached(stream: AnyStream, { style }: Reading): boolean {
  if (style === "resume") return stream.readableFlowing === true;
  return stream.listenerCount(style === "events" ? "data" : "readable") > 0;
}

/** Whether the chunks went to a destination that broke, as the request of a failed upload does. */
function lostItsDestination({ destination }: Reading): boolean {
  return propertyOf(destination, "destroyed") === true && !propertyOf(destination, "writableEnded");
}

/**
 * Readers join and leave a connection or a terminal as it goes on. So they do with a stream that objects are
 * still being written to, such as a logger.
 */
function isChannel(stream: AnyStream): boolean {
  const writing = propertyOf(stream, "_writableState");
  const takesObjects = propertyOf(writing, "objectMode") === true && !propertyOf(writing, "ended");
  return stream instanceof Socket || (takesObjects && !stream.destroyed);
}

/** How the earlier pass ended, if a new one in this style would miss chunks because of it. */
function endingOf(stream: AnyStream, earlier: Reading, style: Style): Ending | undefined {
  const isOpen = !earlier.hasEnded && !stream.destroyed;
  if (isOpen && earlier.hasPutBack) return undefined;
  if (isOpen && style === "loop" && earlier.style === "loop" && isAttached(stream, earlier)) return "in-use";
  if (earlier.hasEnded) return earlier.chunks > 0 ? "exhausted" : undefined;
  if (isChannel(stream)) return undefined;
  if (stream.destroyed) return stream.errored && stream.errored.name !== "AbortError" ? "failed" : "closed";
  if (earlier.chunks === 0) return undefined;
  if (!takesEverything(earlier.style) || !takesEverything(style)) return undefined;
  if (isAttached(stream, earlier)) return "in-use";
  return lostItsDestination(earlier) ? "lost-destination" : undefined;
}

function roleOf(stream: AnyStream, destination: unknown): Role | undefined {
  if (isServerRequest(stream)) return isOutgoingRequest(destination) ? "proxied request" : "request";
  return "bytesRead" in stream && propertyOf(stream, "path") ? "file" : undefined;
}

/** Reports a pass that is about to begin, if it would miss chunks. */
export function checkNodeStream(stream: AnyStream, { trace, style, listener, destination }: Reader): void {
  const earlier = readingOf(stream);
  const ending = earlier && endingOf(stream, earlier, style);
  if (!ending) return;
  const finding: Finding = {
    kind: "read" in stream ? "Node stream" : "pipe-only stream",
    role: roleOf(stream, destination),
    ending,
    itemsRead: earlier.chunks,
    first: earlier.trace,
    second: trace,
    isLegal: (_, second) => isDrain(trace, second, listener),
  };
  const outgoing = isOutgoingRequest(destination) ? destination : undefined;
  const isSpentRequest = ending === "exhausted" && style === "events" && isServerRequest(stream);
  if (!isSpentRequest || (settings.shouldThrow && !outgoing)) return report(finding);

  // The body may yet come another way: emitted again by a middleware, or written by a proxy.
  const { lateChunks } = earlier;
  const hasBodyCome = (): boolean =>
    earlier.lateChunks > lateChunks || (outgoing !== undefined && hasWholeBody(outgoing));
  reportUnless(hasBodyCome, finding, (error) => outgoing?.destroy(error));
}

/** The iterator of a userland stream, such as readable-stream's, shows only as a `readable` listener. */
function isInIterator(trace: Trace): boolean {
  return framesOf(trace)
    .slice(0, 3)
    .some(({ name }) => name.includes("AsyncIterator"));
}

/** Checks a new reader if it is a pass, and then records it. */
export function beginReading(stream: AnyStream, reader: Reader): void {
  // The other styles are how a library drains a stream, whether or not anything is left in it.
  const isPass = takesEverything(reader.style) || (readingOf(stream)?.hasEnded && isInIterator(reader.trace));
  if (isPass) checkNodeStream(stream, reader);
  noteReader(stream, reader);
}

export function noteReader(stream: AnyStream, { trace, style }: Reader): void {
  const earlier = readingOf(stream);
  if (earlier?.hasEnded || stream.destroyed) return;
  const joinsEarlier = earlier && takesEverything(earlier.style) && isAttached(stream, earlier);
  if (joinsEarlier && style !== "by-hand" && !earlier.hasPutBack) return;
  if (isServerRequest(stream)) watchOutgoingRequests();
  readings.set(keyOf(stream), { trace, style, chunks: 0, lateChunks: 0, hasEnded: false, hasPutBack: false });
}

export function noteChunk(stream: AnyStream): void {
  const reading = readingOf(stream);
  if (!reading) return;
  reading.hasPutBack = false;
  if (reading.hasEnded) reading.lateChunks++;
  else reading.chunks++;
}

export function noteUnshift(stream: AnyStream): void {
  const reading = readingOf(stream);
  if (reading && !reading.hasEnded) reading.hasPutBack = true;
}

export function noteEnd(stream: AnyStream): void {
  const reading = readingOf(stream);
  if (!reading || reading.hasEnded) return;
  reading.hasEnded = isAttached(stream, reading) || lostItsDestination(reading);
  reading.wasMarkedEnded = stream.readableEnded;
  reading.destination = undefined;
  // A reader that let go before the end left the rest to the next one, even if there was no rest.
  if (!reading.hasEnded) forgetReading(stream);
}

/** Whether any pass has begun. */
export function hasReading(stream: AnyStream): boolean {
  return readingOf(stream) !== undefined;
}

export function notePipe(stream: AnyStream, destination: unknown): void {
  const reading = readingOf(stream);
  if (reading && !reading.hasEnded) reading.destination = destination;
}

/** Starts afresh, for a reader that is meant to leave the rest to another. */
export function forgetReading(stream: AnyStream): void {
  readings.delete(keyOf(stream));
}
