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

/** The methods after which an application may have other body parsers than its own. */
export const PARSER_CHANGES: RegExp = /ContentTypeParser|^register$/;

/** Calls that show a route to expect a body which a parser for the whole application takes, and no upload. */
export const EXPECTS_TEXT: ReadonlySet<string> = new Set(["JSON.parse", "createHmac", "request"]);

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

/** What a validator may check without reading the body, and the options with which a proxy may restore it. */
export const NOT_THE_BODY: readonly unknown[] = ["query", "param", "header", "cookie"];
export const PROXY_REPAIRS: readonly string[] = ["on", "onProxyReq", "buffer", "pathFilter", "plugins"];
