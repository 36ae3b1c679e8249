import { ROUTES } from "../apis/callbacks.js";
import {
  type Server,
  ADDS_PLUGIN,
  AFTER_PARSING,
  BODY_TARGETS,
  EXPECTS_JSON,
  EXPECTS_TEXT,
  EXPRESS,
  FASTIFY,
  HONO,
  HONO_READS,
  KOA,
  PROXY_REPAIRS,
  REPLACES_PARSERS,
} from "../apis/servers.js";
import { noteParserTest } from "../flow/message-tests.js";
import { type Kind, INCOMING, REQUEST } from "../kinds/kind.js";
import type { Machine } from "../machine/machine.js";
import { traverseAs } from "../passes/traverse.js";
import { keyOf, pathOf } from "../syntax/keys.js";
import {
  type FunctionNode,
  type Node,
  ancestorsOf,
  descendants,
  isFunction,
  isInTestOf,
} from "../syntax/nodes.js";
import { fresh, isTracked, kindOf, recognise } from "../values/cells.js";
import { readProperty } from "../values/properties.js";
import { type Argument, type BodyParser, type Cell, type Value, constantIn, only } from "../values/value.js";
import { argumentsAt, partsAt } from "./paths.js";
import type { Site } from "./site.js";

/** The middleware that a function such as `express.json()` gives. */
export function newParser(m: Machine, { node, name, args }: Site, server: Server): Value {
  if (server === HONO && !BODY_TARGETS.includes(constantIn(args[0]))) return fresh(m, node);
  const takesAll =
    server === FASTIFY || server === HONO || constantIn(argumentsAt(m, args, [[0, "type"]])[0]) === "*/*";
  return fresh(m, node, {
    parser: { server, node, isSure: takesAll, skipsJson: server === EXPRESS && name !== "json" },
  });
}

export function newProxy(m: Machine, { node, args: [options] }: Site): Value {
  const given = options && only(options.value);
  const isProxy = given?.literal && !given.spreads && !PROXY_REPAIRS.some((key) => given.slots?.has(key));
  return fresh(m, node, { isProxy });
}

/** What an argument adds to a route: itself, the items of a list, the handlers among options, or what it wraps. */
function stepsIn(m: Machine, { node, value }: Argument): Cell[] {
  const keys = node?.type === "ArrayExpression" ? [...node.elements.keys()].map(String) : AFTER_PARSING;
  const inner = only(value)?.literal ? keys.map((key) => only(partsAt(m, value, key))) : [];
  const wrapped =
    node?.type === "CallExpression" ? node.arguments.map((fn) => m.heap.closures.get(fn)?.cell) : [];
  return [only(value), ...inner, ...wrapped].filter((cell) => cell !== undefined);
}

/** Notes which of the handlers that an application is given, as in `app.post(path, …)`, come after a body parser. */
export function noteRoute(m: Machine, { name, self, args }: Site): void {
  const app = self && only(self.value);
  const written = constantIn(args[0]);
  const path = typeof written === "string" ? written : undefined;
  if (args.length === 1) noteParserTest(m, name === "is" ? name : (path ?? ""));
  if (app?.parser && name === ADDS_PLUGIN) app.parser = { ...app.parser, isSure: false };
  if (app?.parser && REPLACES_PARSERS.test(name)) app.parser = undefined;
  const addsRoute =
    (ROUTES.has(name) && name !== "get") || name === "route" || AFTER_PARSING.includes(path ?? "");
  if (!app || !addsRoute || !m.isExploring) return;

  const covering = app.mountedParsers?.filter(({ under }) => !under || `${path}/`.startsWith(`${under}/`));
  let parser = covering?.find(({ skipsJson }) => !skipsJson) ?? covering?.[0];
  if (parser && parser.under === path) parser = { ...parser, isSure: true };
  const [schema] = argumentsAt(m, args, [["*", "schema", "body"]]).filter(({ value }) => value.length > 0);
  if (schema?.node) parser = { server: FASTIFY, node: schema.node, isSure: true };
  for (const argument of args) {
    for (const cell of stepsIn(m, argument)) {
      const own = cell.parser ?? parserIn(m, cell);
      // Under a path that is not known, a parser says nothing about other routes.
      if (own && name === "use" && (argument === args[0] || path))
        (app.mountedParsers ??= []).push({ ...own, under: path?.replace(/\/?\*$/, "") ?? "" });
      if (cell.code) m.heap.routes.set(cell.code.node, { app, parser });
      else if (parser && cell.isProxy)
        parsedBy(m, parser, fresh(m, undefined, { kind: INCOMING }), argument.node);
      else if (!own && name === "use") cell.parser = parser && { ...parser, isSure: false };
      if (own) parser = name === "use" ? own : { ...own, isSure: true };
    }
  }
}

/** A Hono middleware that always reads through `c.req` is a body parser to the routes after it. */
function parserIn(m: Machine, { code }: Cell): BodyParser | undefined {
  const node = isFunction(code?.node) && useOfParsed(m, code.node, HONO_READS, false);
  return node ? { server: HONO, node, isSure: true } : undefined;
}

/** Records a parser's read of a request, and then that of the `proxy` after it. */
function parsedBy(m: Machine, { server, node }: BodyParser, value: Value, proxy?: Node): void {
  traverseAs(m, { server }, { node, value });
  m.flow.passTime();
  if (proxy) m.traverse(value, proxy, "full");
}

/** The unparsed request at `keys`. Its type must say so, unless the framework is `known`. */
function rawRequest(m: Machine, given: Value, keys: readonly string[], known: Kind | undefined): Value {
  const typed = keys.reduce((object, key) => partsAt(m, object, key), given);
  if (!known || typed.some(isTracked)) return typed.filter(({ cell }) => known ?? kindOf(cell) === INCOMING);
  const untyped = keys.reduce((object, key) => readProperty(m, object, key).value, given);
  return recognise(untyped, known);
}

/** Where a handler relies on one of `paths` whichever way it goes, unless it sets that or the raw request itself. */
function useOfParsed(
  m: Machine,
  fn: FunctionNode,
  paths: readonly string[],
  inCallbacks: boolean,
): Node | undefined {
  const variable = fn.params[0] && m.frame.module.scopes.variableOf(fn.params[0]);
  const members = variable?.references.flatMap(({ identifier }) => ancestorsOf(identifier).slice(0, 2)) ?? [];
  const uses = members.filter((node) => paths.some((path) => pathOf(node) === `${variable?.name}.${path}`));
  const isSet = (use: Node) => use.parent?.type === "AssignmentExpression" && use.parent.left === use;
  const isSkippable = (use: Node) =>
    ancestorsOf(use, fn).some((outer) =>
      isFunction(outer) ? !inCallbacks : "test" in outer && !isInTestOf(outer, use),
    );
  const replaceable = [...uses, ...members.filter((node) => keyOf(node) === "raw")];
  return replaceable.some(isSet) ? undefined : uses.find((use) => !isSkippable(use));
}

/** Whether a route expects a body that `parser` takes, or forwards every kind of body with its headers. */
function expectsParsed(m: Machine, fn: Node, parser: BodyParser, followsCalls = true): boolean {
  const { scopes } = m.frame.module;
  const shows = (text = "") => EXPECTS_TEXT.test(text) || (!parser.skipsJson && EXPECTS_JSON.test(text));
  return descendants(fn).some((node) => {
    if (node.type === "Literal") return shows(String(node.value));
    if (node.type === "MemberExpression")
      return keyOf(node) === "headers" && /^(Property|Spread)/.test(node.parent.type);
    if (node.type !== "CallExpression") return false;
    const origin = scopes.originOf(node.callee);
    const helper = followsCalls && !origin && scopes.variableOf(node.callee)?.defs[0]?.node;
    if (helper) return expectsParsed(m, helper, parser, false);
    return shows(origin?.name) || (/^https?$/.test(origin?.from ?? "") && origin?.name === "request");
  });
}

/** Starts a handler with its request already read, if a body parser has run before it. */
export function assumeParsed(m: Machine, fn: FunctionNode, given: Value): void {
  const route = m.heap.routes.get(fn);
  const parser = route?.parser ?? route?.app.parser;
  const isSure = parser && (parser.isSure || expectsParsed(m, fn, parser));
  for (const server of parser ? [parser.server] : [EXPRESS, FASTIFY, KOA]) {
    const node = isSure ? parser.node : useOfParsed(m, fn, [server.parsed ?? ""], parser !== undefined);
    const known = parser && (server.caches ? REQUEST : INCOMING);
    if (node) parsedBy(m, parser ?? { server, node }, rawRequest(m, given, server.raw, known));
  }
}

/** Hono's `c.req.json()` and the like read `c.req.raw`, unless one of them has done so already. */
export function readThroughCache(m: Machine, { name, self, args: [target] }: Site): void {
  const isValidated = name === "valid" && BODY_TARGETS.includes(constantIn(target));
  if (!self || !(isValidated || HONO_READS.includes(`req.${name}`))) return;
  if (![self.node, only(self.value)?.node].some((node) => node && /(^|\.)req$/.test(pathOf(node) ?? "")))
    return;
  const value = rawRequest(m, self.value, ["raw"], REQUEST);
  const isCached = [...m.state.passes].some(({ cell, server }) => server && cell === only(value));
  if (!isCached) traverseAs(m, { server: HONO }, { node: self.node, value });
}
