import { HANDLERS, NEXT, REQUEST_KEYS } from "../apis/conventions.js";
import type { Kind } from "../kinds/kind.js";
import type { Machine } from "../machine/machine.js";
import { handOver, hasUsedBody } from "../passes/hand-over.js";
import { traverseAs } from "../passes/traverse.js";
import type { Module } from "../program/module.js";
import { pathOf } from "../syntax/keys.js";
import { type Node, isFunction, returnedBy } from "../syntax/nodes.js";
import { kindOf } from "../values/cells.js";
import { type Cell, type Code, type Ref, type Value, only } from "../values/value.js";
import { partsAt } from "./paths.js";
import { writtenSignature } from "./signatures.js";
import type { Site } from "./site.js";

const isRequest = ({ cell, many }: Ref) => !many && kindOf(cell).isRequest && !cell.hasAddedData;

const isResponse = ({ body, isRequest }: Kind) => body === true && !isRequest;

/** The requests that a value is, or holds as an event or a context does. */
function requestsIn(m: Machine, value: Value): Value {
  return [value, ...REQUEST_KEYS.map((key) => partsAt(m, value, key))].flat().filter(isRequest);
}

/** Whether a call promises a `Response`. If its types do not say, its name and its use have to. */
function promisesResponse(module: Module, { node, callee, name }: Site): boolean {
  const { types } = module;
  const isLikely = HANDLERS.test(name) && /^(Return|Arrow|Await|Conditional)/.test(node.parent.type);
  if (!types) {
    const written = writtenSignature(module, callee)?.returnType?.typeAnnotation;
    const promised = written?.type === "TSTypeReference" ? written.typeArguments?.params[0] : undefined;
    const kind = module.annotations.kind(promised);
    return written ? isResponse(kind) && !kind.mixed : isLikely;
  }
  const kind = types.awaitedKindAt(node);
  if (!kind) return isLikely;
  // A guard gives a `Response` only in order to refuse, and what answers at once has read nothing.
  return isResponse(kind) && types.mayBePromise(node) && (!kind.mixed || isLikely);
}

/** Applies a callee that is out of sight, if it is a handler: it takes the request, and promises a `Response`. */
export function applyHandler(m: Machine, site: Site): void {
  const { node, callee, name, self, target, args } = site;
  const looksInside = HANDLERS.test(name) || hasUsedBody(m);
  const given = args
    .map(({ node, value }) => ({ node, value: looksInside ? requestsIn(m, value) : value.filter(isRequest) }))
    .find(({ value }) => value.length > 0);
  if (!given && name === NEXT && hasUsedBody(m)) return passToNext(m, site);
  // What is given a response as well only adds to it, as `cors(request, response)` does.
  if (given && args.some(({ value }) => value.some(({ cell }) => isResponse(kindOf(cell))))) return;
  if (!given || node.type === "NewExpression" || !promisesResponse(m.frame.module, site)) return;
  if (handOver(m, "passed", given, node)) return;
  const handler = { callee: only(self?.value ?? target), surelyReads: HANDLERS.test(name) };
  traverseAs(m, { sent: true, assumedReader: pathOf(callee) ?? name, handler }, given);
}

/** A middleware's `next()` goes on with the request that the middleware was given. */
function passToNext(m: Machine, { node, callee, self }: Site): void {
  const parameters = [...m.frame.slots].filter(([{ defs }]) => defs[0]?.type === "Parameter");
  const isGiven = parameters.some(([variable]) => variable === m.frame.module.scopes.variableOf(callee));
  const holders = self ? [self.value] : isGiven ? parameters.map(([, slot]) => m.state.get(slot)) : [];
  for (const holder of holders) {
    const raw = partsAt(m, partsAt(m, holder, "req"), "raw");
    handOver(m, "next", { node, value: [...requestsIn(m, holder), ...raw] }, node);
  }
}

/** Runs the function that a builder such as `withUser(handler)` gave, since each of the two may read the request. */
export function runBuiltHandler(m: Machine, site: Node, built: Value): void {
  const code = only(built)?.code;
  const run = () => code && m.call(code, { site, isBuilt: true });
  m.flow.isolated(m.state.fork(), () => m.within({ stack: [] }, run));
}

/** Nothing shows that it has a body, and a package exports one as a signal, such as "already sent". */
function isImportedMessage(cell: Cell): boolean {
  return kindOf(cell).body === true && cell.node?.parent?.type === "ImportSpecifier";
}

/** Runs a route for one request, and sends what it answers with. */
export function serve(m: Machine, { node: fn, frame }: Code, run: () => Value): void {
  const [before, since] = [m.state.passes, m.heap.lastId];
  m.flow.passTime();
  const result = run();
  // A message that this very request has used is a hand-over.
  const used = [...m.state.passes].filter((pass) => !before.has(pass));
  const isSent = ({ cell }: Ref) =>
    kindOf(cell).stream && !isImportedMessage(cell) && !used.some((pass) => pass.cell === cell);
  const value = result.filter(isSent);
  const returned = isFunction(fn) && value.length > 0 ? returnedBy(fn) : [];
  const name = value.find(({ cell }) => cell.createdAt <= since)?.cell.naming?.name;
  const node = returned.find((at) => name && pathOf(at) === name) ?? returned.at(-1);
  m.within({ frame }, () => traverseAs(m, { sent: true }, { node, value }));
}
