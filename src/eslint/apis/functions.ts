import { type Kind, ASYNC_ITERATOR, BODY, FILE, ITERATOR, MANY, RESUMABLE, STREAM } from "../kinds/kind.js";
import { FORM_DATA } from "./packages.js";
import { type Server, EXPRESS, FASTIFY, HONO, KOA } from "./servers.js";

/** A name as its author knows it: `text` of `stream/consumers`, or the global `Array.from`. */
export interface Origin {
  /** The module it is imported from, without `node:`; empty for a global. */
  readonly from: string;
  /** Empty for the module itself, or its default export. */
  readonly name: string;
}

/**
 * A place in a call's arguments: an index, and then property names, as in `[1, "body"]`. `"*"` is every argument,
 * item or property, and `"**"` is all of them at any depth.
 */
export type Path = readonly [argument: number | "*", ...keys: (string | number)[]];

/** What a function does with its arguments. */
export interface KnownCallee {
  /** How it reads its first argument. */
  readonly reads?: "full" | "early" | "pipe";
  /** The paths of the sources that it hands to a server, a cache or a renderer. */
  readonly sends?: readonly Path[];
  /** The paths of the sources that are read when its result is. */
  readonly chains?: readonly Path[];
  /** The same, for sources that are read in step, so that one iterator may stand in several places. */
  readonly zips?: readonly Path[];
  /** The paths of the sources that are read when its result is given to a `send()` method. */
  readonly carries?: readonly Path[];
  /** It takes a `Request` and options, and uses up that request's body, or sends a copy of it. */
  readonly request?: "uses" | "copies";
  /** It makes a message, which has a body only if it is given one. */
  readonly builds?: "request" | "response" | "empty";
  /** It waits for the end of the stream that it is given, or for the event that it is given with it. */
  readonly waits?: "end" | "event";
  /** The methods of its options that it calls many times. */
  readonly hooks?: readonly string[];
  /** It returns only if the argument is re-iterable. */
  readonly proves?: boolean;
  /** Its argument is a factory, called for each pass. */
  readonly restarts?: boolean;
  /** It gives back an iterator as it is, and opens anything else. */
  readonly adapts?: boolean;
  /** It adds to its first argument: the properties of the others, or one that they describe. */
  readonly adds?: "properties" | "descriptor";
  /** It gives a middleware that reads each request's body, or an application that does so by itself. */
  readonly parses?: Server;
  /** It gives a middleware that pipes each request to another server. */
  readonly proxies?: boolean;
  /** The paths of the hooks that can send a request again. A function that `sends` nothing keeps them for later. */
  readonly retryHooks?: readonly Path[];
  readonly gives?: Kind;
  readonly promises?: Kind;
}

const KNOWN = new Map<string, KnownCallee>();

/** `default` stands for the module itself, and for a call signature that the package declares. */
function know(from: string, names: readonly string[], callee: KnownCallee): void {
  for (const name of names) KNOWN.set(`${from}:${name === "default" ? "" : name}`, callee);
}

// The language.
know("", ["Array.from", "Set", "Map", "Uint8Array", "Uint8Array.from"], { reads: "full", gives: MANY });
know("", ["Array.fromAsync", "Object.fromEntries", "Object.groupBy", "Map.groupBy"], { reads: "full" });
know("", ["Promise.all", "Promise.allSettled", "Promise.any", "Promise.race"], { reads: "full" });
know("", ["WeakSet", "WeakMap", "AggregateError", "Math.sumPrecise"], { reads: "full" });
know("", ["Object.keys", "Object.values", "Object.entries", "Array", "Array.of"], { gives: MANY });
know("", ["Object.assign"], { adds: "properties" });
know("", ["Object.defineProperty", "Object.defineProperties"], { adds: "descriptor" });
know("", ["Iterator.from"], { adapts: true });
know("", ["Iterator.concat"], { chains: [["*"]], gives: ITERATOR });
know("", ["Iterator.zip", "Iterator.zipKeyed"], { zips: [[0], [0, "*"]], gives: ITERATOR });

// The web platform, and the packages that copy it.
know("", ["URLSearchParams", "Headers"], { reads: "full", gives: MANY });
know("", ["Response.json"], { gives: BODY });
know("", ["Response.redirect", "Response.error"], { builds: "empty" });
know("", ["Fetcher.fetch"], { request: "uses", sends: [[1, "body"]], promises: BODY });
for (const from of ["", "undici", "node-fetch"]) {
  const request = from === "node-fetch" ? "copies" : "uses";
  const fetches = from === "node-fetch" ? ["default", "fetch"] : ["fetch"];
  know(from, fetches, { request, sends: [[1, "body"]], promises: BODY });
  know(from, ["Request"], { request, sends: [[1, "body"]], builds: "request" });
  know(from, ["Response"], { sends: [[0]], builds: "response" });
  know(from, ["Cache.put", "caches.default.put"], { sends: [[1]] });
}
for (const from of ["", "stream/web"]) {
  know(from, ["ReadableStream.from"], { reads: "full", gives: STREAM });
  know(from, ["ReadableStream"], { hooks: ["pull"], gives: STREAM });
  know(from, ["WritableStream", "TransformStream"], { hooks: ["write", "transform"] });
}

// Node.
know("stream", ["Readable.from", "Readable.fromWeb", "Readable.toWeb"], { reads: "full", gives: STREAM });
know("stream", ["Readable", "PassThrough", "Duplex", "Transform"], {
  hooks: ["read", "write", "transform"],
  gives: { ...STREAM, isLive: true },
});
know("stream", ["Writable"], { hooks: ["write", "writev"] });
for (const from of ["stream", "stream/promises"]) {
  know(from, ["pipeline", "promises.pipeline"], { reads: "pipe" });
  know(from, ["finished", "promises.finished"], { waits: "end" });
  know(from, ["addAbortSignal", "isReadable", "isErrored", "Readable.isDisturbed"], {});
}
know("events", ["once"], { waits: "event" });
know("fs/promises", ["writeFile", "appendFile"], { sends: [[1]] });
know("stream/consumers", ["text", "json", "buffer", "arrayBuffer", "blob", "bytes"], { reads: "full" });
know("fs", ["createReadStream"], { gives: FILE });
know("readline", ["createInterface"], { gives: STREAM });

// Packages whose types do not say what they read.
know("axios", ["post", "put", "patch", "postForm", "putForm", "patchForm"], { sends: [[1]] });
know("axios", ["delete"], { sends: [[1, "data"]] });
know("axios", ["default", "request"], { sends: [["*", "data"]] });
know("axios", ["interceptors.response.use"], { retryHooks: [["*"]] });
know("undici", ["request"], { sends: [["*", "body"]] });
const GOT_HOOKS: KnownCallee = { retryHooks: [["*", "hooks", "afterResponse", "*"]] };
know("got", ["default", "got", "post", "put", "patch", "delete"], { ...GOT_HOOKS, sends: [["*", "body"]] });
know("got", ["extend"], GOT_HOOKS);
know("form-data", ["default"], { gives: FORM_DATA });
know("@octokit/types", ["default"], { sends: [["*", "data"]] });
know("@aws-sdk/client-s3", ["PutObjectCommand", "UploadPartCommand"], { carries: [[0, "Body"]] });
know("@thi.ng/hiccup", ["serialize"], { sends: [[0], [0, "**"]] });

// Servers.
for (const from of ["express", "body-parser"])
  know(from, ["json", "text", "raw", "urlencoded"], { parses: EXPRESS });
for (const from of ["@koa/bodyparser", "koa-bodyparser"])
  know(from, ["default", "bodyParser"], { parses: KOA });
know("fastify", ["default", "fastify"], { parses: FASTIFY });
know("fastify", ["FastifyReply.send"], { sends: [[0]] });
know("hono", ["BodyRespond"], { sends: [[0]] });
know("hono/validator", ["validator"], { parses: HONO });
know("@hono/zod-validator", ["zValidator"], { parses: HONO });
know("raw-body", ["default"], { reads: "full" });
know("http-proxy-middleware", ["createProxyMiddleware"], { proxies: true });

// This library.
know("reiterable", ["isReiterable", "isAsyncReiterable", "isOneShot", "isIterationError"], {});
know("reiterable", ["assertReiterable", "assertAsyncReiterable"], { proves: true });
know("reiterable", ["borrow"], { gives: RESUMABLE });
know("reiterable", ["borrowAsync"], { gives: { ...RESUMABLE, async: true } });
know("reiterable", ["reiterable", "reiterableAsync"], { restarts: true, gives: MANY });
know("reiterable", ["restartable", "restartableAsync"], {});
know("reiterable", ["first", "firstAsync"], { reads: "early" });
know("reiterable", ["consume", "cycle", "cycleAsync"], { reads: "full" });
know("reiterable", ["tee", "teeAsync", "partition", "partitionAsync"], { reads: "full" });
know("reiterable", ["once", "peekable", "seekable"], { reads: "full", gives: ITERATOR });
know("reiterable", ["onceAsync", "peekableAsync", "seekableAsync"], { reads: "full", gives: ASYNC_ITERATOR });
know("reiterable", ["toReiterable", "toReiterableAsync"], { reads: "full", gives: MANY });
know("reiterable", ["replay", "replayAsync", "stable", "stableAsync"], { reads: "full", gives: MANY });
know("reiterable", ["toStream"], { reads: "full", gives: STREAM });
know("reiterable/node", ["toNodeStream"], { reads: "full", gives: STREAM });
know("reiterable/node", ["spool"], { reads: "full", gives: MANY });

export function knownCallee(origin: Origin | undefined): KnownCallee | undefined {
  return origin && KNOWN.get(`${origin.from}:${origin.name}`);
}

/** The property through which a client is given hooks. */
export const INTERCEPTORS = "interceptors";

/** The method that reads what a command carries. */
export const SENDS_COMMAND = "send";

/** Calls whose result has the same methods as the name on the right. */
const INSTANCES = new Map<string, Origin>([
  ["axios:create", { from: "axios", name: "" }],
  ["got:extend", { from: "got", name: "" }],
  [":caches.open", { from: "", name: "Cache" }],
]);

export function instanceMadeBy(origin: Origin | undefined): Origin | undefined {
  return origin && INSTANCES.get(`${origin.from}:${origin.name}`);
}

/** Names for the global object. */
export const GLOBAL_OBJECTS: ReadonlySet<string> = new Set(["globalThis", "window", "self", "global"]);

/** The last name of the one stream that every part of a program shares. */
export const STANDARD_INPUT = "stdin";

export function isStandardInput(origin: Origin | undefined): boolean {
  return origin?.name === (origin?.from === "process" ? "stdin" : "process.stdin");
}

/** Gives a promise that throws in whoever awaits it. */
export const REJECTS = "Promise.reject";

/** Functions that give back their argument. */
export const PASS_THROUGH: RegExp = /^(Object\.(freeze|seal|assign)|Promise\.resolve)$/;
