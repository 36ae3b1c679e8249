import { type Kind, ASYNC_ITERATOR, ITERATOR, MANY, RESUMABLE, STREAM } from "../kinds/kind.js";
import type { Origin } from "../syntax/scopes.js";

/** What a built-in or one of this library's functions does with its first argument. */
export interface KnownCallee {
  readonly reads?: "full" | "early" | "pipe";
  /** It reads the `body` of its second argument. */
  readonly sends?: boolean;
  /** It returns only if the argument is re-iterable. */
  readonly proves?: boolean;
  /** Its argument is a factory, called for each pass. */
  readonly restarts?: boolean;
  readonly gives?: Kind;
}

const KNOWN = new Map<string, KnownCallee>();

function know(from: string, names: string, callee: KnownCallee): void {
  for (const name of names.split(" ")) KNOWN.set(`${from}:${name}`, callee);
}

know("", "Array.from Set Map Uint8Array Uint8Array.from URLSearchParams Headers", {
  reads: "full",
  gives: MANY,
});
know("", "Array.fromAsync Object.fromEntries Object.groupBy Map.groupBy WeakSet WeakMap", { reads: "full" });
know("", "Promise.all Promise.allSettled Promise.any Promise.race AggregateError Response", {
  reads: "full",
});
know("", "Iterator.from", { reads: "full", gives: ITERATOR });
know("", "ReadableStream.from", { reads: "full", gives: STREAM });
know("", "ReadableStream", { gives: STREAM });
know("", "fetch Request", { sends: true });
know("", "Object.keys Object.values Object.entries Array Array.of", { gives: MANY });

know("stream", "Readable.from Readable.fromWeb Readable.toWeb", { reads: "full", gives: STREAM });
know("stream", "Readable PassThrough", { gives: STREAM });
for (const from of ["stream", "stream/promises"]) {
  know(from, "pipeline promises.pipeline", { reads: "pipe" });
  know(from, "finished addAbortSignal isReadable isErrored Readable.isDisturbed", {});
}
know("stream/consumers", "text json buffer arrayBuffer blob bytes", { reads: "full" });
know("fs", "createReadStream", { gives: STREAM });
know("readline", "createInterface", { gives: STREAM });

know("reiterable", "isReiterable isAsyncReiterable isOneShot isIterationError", {});
know("reiterable", "assertReiterable assertAsyncReiterable", { proves: true });
know("reiterable", "borrow", { gives: RESUMABLE });
know("reiterable", "borrowAsync", { gives: { ...RESUMABLE, async: true } });
know("reiterable", "reiterable reiterableAsync", { restarts: true, gives: MANY });
know("reiterable", "restartable restartableAsync", {});
know("reiterable", "first firstAsync", { reads: "early" });
know("reiterable", "consume tee teeAsync partition partitionAsync cycle cycleAsync", { reads: "full" });
know("reiterable", "once peekable seekable", { reads: "full", gives: ITERATOR });
know("reiterable", "onceAsync peekableAsync seekableAsync", { reads: "full", gives: ASYNC_ITERATOR });
know("reiterable", "replay replayAsync toReiterable toReiterableAsync", { reads: "full", gives: MANY });
know("reiterable", "stable stableAsync", { reads: "full", gives: MANY });
know("reiterable/node", "spool", { reads: "full", gives: MANY });

export function knownCallee(origin: Origin | undefined): KnownCallee | undefined {
  return origin && KNOWN.get(`${origin.from}:${origin.name}`);
}
