import { READERS } from "./methods.js";

/** Where a framework keeps a request's body, as properties of its handlers' first parameter. */
export interface Server {
  /** The unparsed request. */
  readonly raw: readonly string[];
  /** What a body parser leaves. */
  readonly parsed?: string;
  /** How to get at the bytes as well. It completes "To read it twice, …". */
  readonly cure: string;
  /** Its own readers keep what they read, so they do not conflict with each other. */
  readonly caches?: boolean;
}

export const EXPRESS: Server = {
  raw: [],
  parsed: "body",
  cure: "keep the bytes with the parser's `verify` option, or spool() a large request before it is parsed",
};
export const FASTIFY: Server = {
  raw: ["raw"],
  parsed: "body",
  cure: "keep the bytes with fastify-raw-body, or spool() a large request in a `preParsing` hook",
};
export const KOA: Server = { raw: ["req"], parsed: "request.body", cure: "use `ctx.request.rawBody`" };
export const HONO: Server = {
  raw: ["req", "raw"],
  cure: "read it through `c.req`, which keeps it, and hand on a cloneRawRequest(c.req)",
  caches: true,
};

/** The methods that replace an application's own body parsers, and the one that may add others unseen. */
export const REPLACES_PARSERS: RegExp = /ContentTypeParser/;
export const ADDS_PLUGIN = "register";

/** The hooks, and the options of a route, that run after the body has been parsed. */
export const AFTER_PARSING: readonly string[] = ["preValidation", "preHandler", "handler"];

/** A parser for many routes leaves an upload alone. These functions and strings show a route to expect none. */
export const EXPECTS_JSON: RegExp = /^(JSON\.parse|json|application\/json.*)$/;
export const EXPECTS_TEXT: RegExp = /^createHmac$|-signature\b/i;

/** The properties with which code finds out whether a parser has taken a request's body. */
export const PARSER_TESTS: ReadonlySet<string> = new Set([
  "body",
  "is",
  "content-type",
  "complete",
  "method",
]);

/** The exports that a framework calls for each request. */
export const ROUTE_EXPORTS: RegExp = /^(GET|POST|PUT|PATCH|DELETE|ALL|fetch|loader|action|onRequest\w*)$/;

/** Hono's own readers, and what its validators check by reading the body. */
export const HONO_READS: readonly string[] = [...READERS, "parseBody"].map((name) => `req.${name}`);
export const BODY_TARGETS: readonly unknown[] = ["json", "form"];

/** The options with which a proxy may restore a parsed body. */
export const PROXY_REPAIRS: readonly string[] = ["on", "onProxyReq", "buffer", "pathFilter", "plugins"];
