import { setOf } from "./table.js";

// What names suggest, in code whose body is out of sight.

/** Runs its callback again after a failure. */
export const RETRIES: RegExp = /retry|retries|backoff/i;

/** A class whose instances hold a request until a client sends them. */
export const COMMANDS: RegExp = /Command$/;

/** A function that serves a request, and so reads its body. */
export const HANDLERS: RegExp =
  /^(handler?|handleRequest|next|resolve|send|transport)$|Handler$|[fF]etch(er|Fn|Impl)?$/;

/** An object whose `get()` and `post()` add routes, and the second parameter of a Node server's handler. */
export const ROUTERS: RegExp = /(^|\.)(app|server|fastify|\w*[rR]outer)$/;
export const RESPONDERS: RegExp = /^(res|reply)$/;

/** The parameter with which a middleware goes on, and the properties in which it is given the request. */
export const NEXT = "next";
export const REQUEST_KEYS: readonly string[] = ["request", "req"];

/** What a message is called, as a variable or as a context's getter. */
export const MESSAGE_NAMES: RegExp = /^(req|request|res|response)$/;

/** Where events and contexts keep a message. With no types, a call of a body's reader there shows it to be one. */
export const HELD_MESSAGES: RegExp = /(^|\.)(request|req\.raw)$|^c(tx)?\.res$/;

/** With no types: the web's `Cache.put`, and the context whose `body` Koa sends. */
export const CACHE_WRITES: RegExp = /[cC]ache\.put$/;
export const KOA_CONTEXTS: RegExp = /^(ctx|context)(\.response)?$/;

// The guesses that only remove reports.

/** A function that answers a question about its argument, the same way each time. */
export const PREDICATES: RegExp = /(^|\.)(is|has)[A-Z]\w*$/;

/** A test that passes for a collection, and one that passes for a one-shot. */
export const COLLECTION_TESTS: RegExp =
  /(^|\.)is(Async)?(Array|View|Buffer|Set|Map|String|Collection|Re[iI]terable|Replayable|Reusable|Repeatable)$/;
export const ONE_SHOT_TESTS: RegExp =
  /(^|\.)is(Async)?(OneShot|SingleUse|Iterator|IterableIterator|Generator|(Readable|Node|Web)*Stream|Readable|Request|Response)(Like)?$/;

/** A built-in that looks at an object's properties, and reads no body. */
export const ONLY_LOOKS: RegExp = /^(Reflect|Object|console)\./;

/** A function that never returns. */
export const NEVER_RETURN: RegExp = /^(process\.exit|error|redirect|notFound)$|^(throw|fail|raise)([A-Z]|$)/;

/** A type that a function asks for in order to step it. */
export const STEPPED_TYPES: RegExp = /^(Async)?Iterator\b|Peek|Seek|Cursor/;

/** A function that reads only the start of what it is given. */
export const TAKES_START: RegExp = /^(take|first|head)/;

/** A function that hands its first argument to its second. */
export const PIPES: RegExp = /(^|\.)pipe$/;

/** A method after which an object's properties may hold other values. */
export const REFILLS: RegExp =
  /^(reset|rewind|reopen|refresh|reload|restart|open|load|init|set([A-Z].*)?|(un)?shift|push|pop|splice|sort|reverse|add|delete|clear)$/;

/** A method that moves an iterator back to its start. */
export const RESETS: RegExp = /reset|rewind|restart|seek/i;

/** An iterator with one of these is a queue, which has items again after it has been drained. */
export const QUEUE_FEEDERS: ReadonlySet<string> = setOf(
  ["push", "put", "write", "add", "enqueue", "append", "offer"],
  ["feed", "emit", "send"],
);

/** A wrapper that runs the function which it is given only once. */
export const RUNS_ONCE: RegExp = /once|lazy|memoi[sz]e|cache/i;

/** A class that says in its name that its passes share a position. */
export const ADMITS_ONE_PASS: RegExp = /^Shared|OneShot|SingleUse|SinglePass/;

/** Methods, beside the protocol's own, that callers expect a new iterator from. */
export const ITERATOR_FACTORIES: ReadonlySet<string> = new Set([
  "iterate",
  "iterator",
  "values",
  "keys",
  "entries",
]);

/** A string that names a media type, and the methods that look for one in a header. */
export const MEDIA_TYPES: RegExp = /^(application|text|multipart|image|audio|video)\b|json|xml|html|form-/;
export const TEXT_SEARCHES: ReadonlySet<string> = new Set(["includes", "startsWith", "endsWith"]);

/** The file name that stands for standard input. */
export const STANDARD_INPUT_NAME = "-";
