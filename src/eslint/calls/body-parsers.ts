import { ROUTES } from "../apis/callbacks.js";
import { BODY_READERS } from "../apis/methods.js";
import type { Server } from "../apis/servers.js";
import {
  EXPECTS_TEXT,
  EXPRESS,
  FASTIFY,
  HONO,
  KOA,
  NOT_THE_BODY,
  PARSER_CHANGES,
  PROXY_REPAIRS,
} from "../apis/servers.js";
import { noteParserTest } from "../flow/message-tests.js";
import { type Kind, INCOMING, REQUEST } from "../kinds/kind.js";
import type { Machine } from "../machine/machine.js";
import { traverseAs } from "../passes/traverse.js";
import { pathOf } from "../syntax/keys.js";
import type { FunctionNode, Node } from "../syntax/nodes.js";
import { ancestorsOf, descendants, isFunction, isInTestOf } from "../syntax/nodes.js";
import type { Variable } from "../syntax/scopes.js";
import { fresh, isTracked, kindOf, recognise } from "../values/cells.js";
import { readProperty } from "../values/properties.js";
import { type BodyParser, type Value, constantIn, only } from "../values/value.js";
import { slotOf } from "../values/variables.js";
import { partsAt } from "./paths.js";
import type { Site } from "./site.js";

/** A body parser for `server`, or else a proxy. */
export function middleware(m: Machine, { node, args: [options] }: Site, server: Server | undefined): Value {
  if (server)
    return fresh(m, node, NOT_THE_BODY.includes(constantIn(options)) ? {} : { parser: { server, node } });
  const given = options && only(options.value);
  const isProxy = given?.literal && !given.spreads && !PROXY_REPAIRS.some((key) => given.slots?.has(key));
  return fresh(m, node, { isProxy });
}

/** Notes which of the handlers that an application is given, as in `app.post(path, …)`, come after a body parser. */
export function noteRoute(m: Machine, { name, self, args }: Site): void {
  const app = self && only(self.value);
  if (args.length === 1) noteParserTest(m, name === "is" ? name : String(constantIn(args[0])));
  if (app?.parser && PARSER_CHANGES.test(name)) app.parser.isReplaced = true;
  if (!app || !ROUTES.has(name) || name === "get" || !m.isExploring) return;
  const written = constantIn(args[0]);
  const path = typeof written === "string" ? written : undefined;
  let parser =
    app.parser ?? app.mountedParsers?.find(({ under }) => `${path}/`.startsWith(`${under}/`) || !under);

  for (const [index, { node, value }] of args.entries()) {
    const cell = only(value);
    if (cell?.parser) parser = { ...cell.parser, under: path ?? "" };
    // Under a path that is not known, a parser says nothing about other routes.
    if (cell?.parser && parser && name === "use" && (index === 0 || path))
      (app.mountedParsers ??= []).unshift(parser);
    if (parser && cell?.code) m.heap.parsersBefore.set(cell.code.node, parser);
    if (parser && cell?.isProxy)
      m.traverse(parsedBy(m, parser, fresh(m, undefined, { kind: INCOMING })), node, "full");
  }
}

function parsedBy(m: Machine, { server, node }: BodyParser, value: Value): Value {
  traverseAs(m, { server }, { node, value });
  m.flow.passTime();
  return value;
}

/** The unparsed request at `keys`. Its type must say so, unless the framework is `known`. */
function rawRequest(m: Machine, given: Value, keys: readonly string[], known: Kind | undefined): Value {
  const typed = keys.reduce((object, key) => partsAt(m, object, key), given);
  if (!known || typed.some(isTracked)) return typed.filter(({ cell }) => known ?? kindOf(cell) === INCOMING);
  const untyped = keys.reduce((object, key) => readProperty(m, object, key).value, given);
  return recognise(untyped, known);
}

/** The place where a handler relies on a parsed body whichever way it goes, unless it sets that itself. */
function useOfParsed(fn: FunctionNode, { references, name }: Variable, { parsed }: Server): Node | undefined {
  const members = references.flatMap(({ identifier }) => ancestorsOf(identifier).slice(0, 2));
  const uses = members.filter((node) => pathOf(node) === `${name}.${parsed}`);
  const isSet = (use: Node) => use.parent?.type === "AssignmentExpression" && use.parent.left === use;
  const isSkippable = (use: Node) =>
    ancestorsOf(use, fn).some((outer) => isFunction(outer) || ("test" in outer && !isInTestOf(outer, use)));
  return uses.some(isSet) ? undefined : uses.find((use) => !isSkippable(use));
}

/** Starts a handler with its request already read, if a body parser has run before it. */
export function assumeParsed(m: Machine, fn: FunctionNode): void {
  const { scopes } = m.frame.module;
  const variable = fn.params[0] && scopes.variableOf(fn.params[0]);
  if (!variable) return;
  const given = m.state.get(slotOf(m, variable));
  const expectsText = (node: Node) =>
    node.type === "CallExpression" && EXPECTS_TEXT.has(scopes.originOf(node.callee)?.name ?? "");
  const mounted = m.heap.parsersBefore.get(fn);
  const isSure =
    mounted && !mounted.isReplaced && (mounted.under !== "" || descendants(fn).some(expectsText));

  for (const server of mounted ? [mounted.server] : [EXPRESS, FASTIFY, KOA]) {
    const node = isSure ? mounted.node : useOfParsed(fn, variable, server);
    const known = mounted && (server.caches ? REQUEST : INCOMING);
    if (node) parsedBy(m, mounted ?? { server, node }, rawRequest(m, given, server.raw, known));
  }
}

/** Hono's `c.req.json()` and the like read `c.req.raw`, unless one of them has done so already. */
export function readThroughCache(m: Machine, { name, self }: Site): void {
  if (
    !self?.node ||
    !BODY_READERS.has(name) ||
    name === "clone" ||
    !/(^|\.)req$/.test(pathOf(self.node) ?? "")
  )
    return;
  const value = rawRequest(m, self.value, ["raw"], REQUEST);
  const isCached = [...m.state.passes].some(({ cell, server }) => server && cell === only(value));
  if (!isCached) traverseAs(m, { server: HONO }, { node: self.node, value });
}
