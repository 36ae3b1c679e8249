import { framesOf, type Trace } from "../places/trace.js";
import { isAsync, type Finding, type SourceKind } from "./finding.js";

const COLLECT = "Collect the items into an array, or wrap it in replay() before the first pass.";

const keepStream = (convert: string): string =>
  `Make a new stream for each pass. If there is only one, keep it with replayAsync() or spool(), and give each pass ${convert}(kept).`;

const CURES: Record<SourceKind, string> = {
  generator: "Call the generator function again for each pass, or wrap it in replay() before the first pass.",
  "async generator":
    "Call the generator function again for each pass, or wrap it in replayAsync() before the first pass.",
  iterator: COLLECT,
  "iterator helper chain": COLLECT,
  "Node stream": keepStream("toNodeStream"),
  "pipe-only stream": "Build a new one for each pass, for example a new form for each attempt.",
  "web stream": keepStream("toStream"),
  "readline interface":
    "Make a new interface over a new stream for each pass, or wrap it in replayAsync() before the first pass.",
  "Request or Response body": "Call clone() before the first use, or read the body once and keep the result.",
};

const FILE = "Open the file again for each pass, with a new createReadStream().";
const HONO =
  "For a request in Hono, use c.req.text() or c.req.json(), which keep the body, or cloneRawRequest(c.req).";
const REQUEST =
  "Read the request once and share the bytes. If it may be big, keep it with spool(request), and give each reader toNodeStream(kept).";
const PROXY =
  "Put the proxy before the first reader, or write the body that was read to the outgoing request, as fixRequestBody does. If it may be big, keep it with spool(request), and give the proxy toNodeStream(kept) as its buffer option.";

/** How to get the raw bytes beside the body parser of each package. Koa's and Express's share raw-body. */
const PARSERS: [packages: string[], cure: string][] = [
  [
    ["co-body", "koa-bodyparser", "@koa/bodyparser"],
    "Use the bytes that the parser kept, in ctx.request.rawBody.",
  ],
  [["body-parser"], "Have the parser keep the raw bytes, with express.json({ verify })."],
  [["fastify"], "Have the parser keep the raw bytes, with fastify-raw-body."],
];

function goesThrough(trace: Trace, packages: string[]): boolean {
  const files = framesOf(trace).map(({ file }) => file.replaceAll("\\", "/"));
  return packages.some((name) => files.some((file) => file.includes(`/node_modules/${name}/`)));
}

function cureForRequest({ first }: Finding): string {
  const parser = PARSERS.find(([packages]) => goesThrough(first, packages));
  if (!parser) return REQUEST;
  return `${parser[1]} If the body may be big, keep it with spool(request), and give each reader toNodeStream(kept).`;
}

export function cureFor(finding: Finding): string {
  const { kind, role, ending, first, second } = finding;
  if (role) return role === "file" ? FILE : role === "request" ? cureForRequest(finding) : PROXY;
  if (kind === "Request or Response body") {
    const isInHono = [first, second].some((trace) => goesThrough(trace, ["hono"]));
    return isInHono ? `${CURES[kind]} ${HONO}` : CURES[kind];
  }
  if (kind === "pipe-only stream") return CURES[kind];
  if (ending === "in-use") {
    const convert = kind === "Node stream" ? "toNodeStream" : "toStream";
    return `Split it with teeAsync() before the first pass, and read one branch in each. ${convert}(branch) makes a stream of one.`;
  }
  if (ending === "failed" && !kind.endsWith("stream")) return `Make a new ${kind} for each attempt.`;
  if (ending !== "closed") return CURES[kind];
  const borrow = isAsync(kind) ? "borrowAsync" : "borrow";
  return `${CURES[kind]} To go on where the first pass stopped, give that pass ${borrow}(source).`;
}
