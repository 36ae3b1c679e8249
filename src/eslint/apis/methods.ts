import { row } from "./table.js";

/** What a method does to the source that it is called on. */
export type Effect =
  /** Gives an iterator that reads the source when it is itself read. */
  | "chains"
  /** The same, but it stops early and closes the source. */
  | "chainsPart"
  /** Gives an iterator over a stream, and takes options that keep the stream open. */
  | "opens"
  | "reads"
  /** Reads it, and gives a new stream. */
  | "transforms"
  /** Reads it together with any other pipe that is laid before the next `await`. */
  | "pipes"
  /** Takes one item, and leaves the rest. */
  | "steps"
  | "closes"
  /** Uses up a message's body. Any other stream is cancelled so that its readers find it ended. */
  | "cancels"
  /** Makes it readable again. */
  | "revives"
  /** Subscribes to the event that its first argument names. */
  | "listens"
  /** Gives a copy, which it can do only before the source is read. */
  | "clones"
  /** Leaves the source alone, and takes over the sources that it is given. */
  | "takesArguments"
  | "returnsSelf";

export type Methods = ReadonlyMap<string, Effect>;

/** The methods of `Iterator.prototype`, which an array also has once `.values()` is called on it. */
export const ITERATOR_HELPERS: Methods = new Map([
  ...row(["map", "filter", "flatMap", "drop", "chunks", "windows"], "chains"),
  ...row(["take"], "chainsPart"),
  ...row(["toArray", "reduce", "forEach", "some", "every", "find", "includes", "join"], "reads"),
]);

export const ITERATOR_METHODS: Methods = new Map([
  ...ITERATOR_HELPERS,
  ...row(["next"], "steps"),
  ...row(["return"], "closes"),
  ...row(["seek", "previous", "pushBack", "rewind", "reset", "unshift"], "revives"),
]);

/** Node and web streams, with what the AWS SDK adds to those that it returns. */
export const STREAM_METHODS: Methods = new Map([
  ...ITERATOR_METHODS,
  ...row(["compose", "asIndexedPairs"], "chains"),
  ...row(["values", "iterator"], "opens"),
  ...row(["pipeTo", "tee", "transformToString", "transformToByteArray"], "reads"),
  ...row(["pipeThrough", "transformToWebStream"], "transforms"),
  ...row(["pipe"], "pipes"),
  ...row(["getReader"], "steps"),
  ...row(["cancel"], "cancels"),
  ...row(["unpipe"], "revives"),
  ...row(["on", "once", "addListener", "prependListener"], "listens"),
  ...row(["setEncoding", "pause", "resume"], "returnsSelf"),
]);

/** The readers that parse nothing, and so fail only with the connection, which is not what a `catch` is for. */
export const PLAIN_READERS: readonly string[] = ["text", "arrayBuffer", "blob", "bytes"];
export const READERS: readonly string[] = [...PLAIN_READERS, "json", "formData"];

/** `Request` and `Response`. The body that undici's `request()` gives is a Node stream as well. */
export const BODY_METHODS: Methods = new Map([
  ...STREAM_METHODS,
  ...row([...READERS, "buffer"], "reads"),
  ...row(["clone"], "clones"),
  ...row(["dump"], "closes"),
]);

/** Properties that tell whether a stream or a body has been read, each with its value once it has. */
export const SPENT_FLAGS: ReadonlyMap<string, boolean> = new Map([
  ...row(["bodyUsed", "locked", "readableEnded", "readableDidRead", "destroyed", "closed"], true),
  ...row(["readable"], false),
]);

/** The event that hands out a Node stream's items, and those that follow the last item. */
export const DATA_EVENT = "data";
export const END_EVENTS: ReadonlySet<string> = new Set(["end", "close"]);

/** Methods of a collection that give a new built-in iterator. */
export const COLLECTION_ITERATORS: ReadonlySet<string> = new Set([
  "values",
  "keys",
  "entries",
  "Symbol.iterator",
]);

/** Methods that give a built-in iterator, whatever they are called on. */
export const ITERATOR_MAKERS: ReadonlySet<string> = new Set(["matchAll"]);

/** Methods that put an item into a collection, and those that take one out. */
export const ADDERS: ReadonlySet<string> = new Set(["push", "unshift", "add", "set"]);
export const REMOVERS: ReadonlySet<string> = new Set(["pop", "shift", "dequeue"]);

/** The values of a message's properties that show it to have no body. `undefined` stands for `null` too. */
export const BODILESS: ReadonlyMap<string, readonly unknown[]> = new Map<string, readonly unknown[]>([
  ["method", ["GET", "HEAD"]],
  ["status", [204, 205, 304]],
  ["body", [undefined]],
]);

/** The properties of a `Request` or a `Response` that bear on whether, and where, its body is read. */
export const MESSAGE_PARTS: ReadonlySet<string> = new Set(["body", "method", "status"]);

/** `ok` is true for a status from the first of these up to, but not including, the second. */
export const OK_STATUSES = [200, 300] as const;
