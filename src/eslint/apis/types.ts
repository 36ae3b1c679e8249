import type { Kind } from "../kinds/kind.js";
import { ASYNC_ITERATOR, BODY, ITERATOR, MANY, REQUEST, RESUMABLE, STREAM } from "../kinds/kind.js";
import { row, setOf } from "./table.js";

/** The types of the language, the platform and this library. */
const BY_NAME = new Map<string, Kind>([
  ["Iterable", { passes: "unproven" }],
  ["AsyncIterable", { passes: "unproven", async: true }],
  ["AsyncBorrowed", { ...RESUMABLE, async: true }],
  ...row(["Generator", "Iterator", "IterableIterator", "IteratorObject", "OneShot"], ITERATOR),
  ...row(["AsyncGenerator", "AsyncIterator", "AsyncIterableIterator", "AsyncIteratorObject"], ASYNC_ITERATOR),
  ...row(["AsyncOneShot"], ASYNC_ITERATOR),
  ...row(["ArrayIterator", "MapIterator", "SetIterator", "StringIterator", "Borrowed"], RESUMABLE),
  ...row(["RegExpStringIterator", "SegmentIterator"], RESUMABLE),
  ...row(["HeadersIterator", "URLSearchParamsIterator", "FormDataIterator"], RESUMABLE),
  ...row(["Readable", "ReadableStream", "ReadStream"], STREAM),
  ...row(["Array", "ReadonlyArray", "Set", "ReadonlySet", "Map", "ReadonlyMap"], MANY),
  ...row(["Reiterable", "AsyncReiterable"], MANY),
  ...row(["String", "Buffer", "Uint8Array", "Headers", "URLSearchParams", "FormData", "NodeList"], MANY),
]);

export function kindOfName(name: string, oneShotTypes: readonly string[]): Kind | undefined {
  return BY_NAME.get(name) ?? (oneShotTypes.includes(name) ? ITERATOR : undefined);
}

/** Names that count only where it is known that they are the platform's, since many packages have their own. */
export const GLOBAL_TYPES: ReadonlyMap<string, Kind> = new Map([
  ["Request", REQUEST],
  ["Response", BODY],
]);

/** Each type that `reiterable` has a stricter one for. */
export const STRICTER_TYPES: ReadonlyMap<string, string> = new Map([
  ["Iterable", "Reiterable"],
  ["AsyncIterable", "AsyncReiterable"],
]);

/** The stream types that a function asks for in order to read them, unlike a request or a socket. */
export const PLAIN_STREAMS: ReadonlySet<string> = new Set(["Readable", "ReadableStream", "ReadStream"]);

/** An async iterable from a package is a stream if it has one of these. The last is readline's. */
export const STREAM_MARKS: readonly string[] = ["pipe", "getReader", "question"];

/** A type is a `Request` or a `Response` if it has this property, from one of the types below. */
export const BODY_MARK = "bodyUsed";
export const BODY_MIXINS: readonly string[] = ["Body", "BodyMixin", "BodyReadable", "Request", "Response"];

/** A union with this member, as `BodyInit` is, takes any body at all, and is no sign of a stream. */
export const ANY_BODY_MARK = "URLSearchParams";

/** A stream with this property is a request or a response of Node's. */
export const INCOMING_MARK = "httpVersion";

/** A subclass that has its own version of one of these may well cache the body. */
export const CACHEABLE_READERS: readonly string[] = ["json", "text"];

/** An iterable with one of these knows how many items it has, so it is a collection. */
export const SIZE_MARKS: readonly string[] = ["length", "size"];

const REREADABLE_CLASSES = setOf(
  ["Set", "Map", "Buffer", "String", "NodeList"],
  ["Blob", "FormData", "URLSearchParams", "Headers", "URL"],
);
const ONE_SHOT_CLASSES = new Set(["ReadableStream", "Readable", "Stream", "Request", "Response", "Iterator"]);

/** The outcome of `x instanceof name` that shows `x` to be safe to read again, if either does. */
export function safeOutcomeOfInstanceof(name: string): boolean | undefined {
  if (REREADABLE_CLASSES.has(name) || name.endsWith("Array")) return true;
  return ONE_SHOT_CLASSES.has(name) ? false : undefined;
}

/** Text that code which makes a one-shot is all but sure to have. It only decides which calls to follow. */
export const MAKES_SOURCE: RegExp =
  /\byield\b|(?<!Object)\.(values|keys|entries)\(\)|\.matchAll\(|[iI]terator\b|Iterable\b|Generator\b|Stream\b|Readable\b|\bfetch\(|\bnew Re(quest|sponse)\(/;

/** The same for code that reads a message's body, and for code that asks whether a value is a message. */
export const READS_BODY: RegExp = /\.(json|text|formData|arrayBuffer|blob|bytes)\(\)/;
export const TESTS_MESSAGE: RegExp = /\binstanceof Re(quest|sponse)\b/;
