import { setOf } from "./table.js";

/** Run their callback for each item, provided that they are called on a collection or are given one. */
export const PER_ITEM: ReadonlySet<string> = setOf(
  ["map", "forEach", "filter", "flatMap", "reduce", "reduceRight", "sort", "toSorted", "groupBy"],
  ["some", "every", "find", "findIndex", "findLast", "findLastIndex"],
  ["from", "fromAsync"],
);

/** Of those, the ones whose callback is not given the item first. */
export const FOLDS: ReadonlySet<string> = new Set(["reduce", "reduceRight"]);

/** Of those, the ones that start an async callback for every item without waiting for it. */
export const FAN_OUTS: ReadonlySet<string> = new Set(["map", "from"]);

export const PER_EVENT: ReadonlySet<string> = setOf(
  ["on", "addListener", "addEventListener", "subscribe", "setInterval"],
  ["replace", "replaceAll", "times"],
);

/** Run their callback for each request, when their first argument is a path. */
export const ROUTES: ReadonlySet<string> = new Set(["get", "post", "put", "patch", "delete", "all", "use"]);

/** The same with no path. The callback may be among their options. */
export const SERVERS: ReadonlySet<string> = setOf(
  ["createServer", "serve", "route"],
  ["notFound", "setNotFoundHandler"],
);

/** Run their callback once a promise has settled. */
export const CONTINUATIONS: ReadonlySet<string> = new Set(["then", "catch", "finally"]);

export const ONCE: ReadonlySet<string> = setOf(
  [...CONTINUATIONS, "Promise", "once", "it", "test"],
  ["setTimeout", "setImmediate", "queueMicrotask", "nextTick"],
);

/** Methods of a stream class that the stream calls many times. */
export const REPEATED_HOOKS: ReadonlySet<string> = new Set(["_read", "_write", "_writev", "_transform"]);

/** The hooks that Node calls again as soon as they push an item, even if they are still running. */
export const REENTERED_HOOKS: ReadonlySet<string> = new Set(["read", "_read"]);

/** The method with which a Node stream's hook hands over an item, or ends the stream if given `null`. */
export const PUSH = "push";

/** The other methods with which a hook ends its stream. */
export const STREAM_ENDINGS: ReadonlySet<string> = new Set(["close", "terminate", "error", "destroy"]);

/** Members that the language or a stream calls as part of one pass, or once at the end. */
export const PROTOCOL_MEMBERS: ReadonlySet<string> = setOf(
  ["constructor", "next", "return", "throw", "then", "close", "dispose"],
  ["start", "pull", "cancel"],
);
