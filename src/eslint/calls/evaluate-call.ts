import { NEVER_RETURN } from "../apis/conventions.js";
import { ELEMENT_FACTORIES, storeNamed } from "../apis/frameworks.js";
import { REJECTS, knownCallee } from "../apis/functions.js";
import { PLAIN_READERS } from "../apis/methods.js";
import type { Machine } from "../machine/machine.js";
import { isListed } from "../options.js";
import { keyOf, pathOf } from "../syntax/keys.js";
import { type CallNode, type Node, isFunction, returnedBy } from "../syntax/nodes.js";
import { kindOf } from "../values/cells.js";
import { recogniseArgument } from "../values/messages.js";
import type { Pass, Value } from "../values/value.js";
import { checkMemo, checkRendered } from "./kept-results.js";
import { applyKnown } from "./known-callees.js";
import { noteRetry } from "./retry-hooks.js";
import { applySeen } from "./seen-callees.js";
import { writtenSignature } from "./signatures.js";
import { type Site, prepare } from "./site.js";
import { callSourceMethod } from "./source-methods.js";
import { applyStore, noteSetterCall } from "./stores.js";
import { endsStream } from "./stream-hooks.js";
import { applyUnseen, opaqueResult } from "./unseen-callees.js";

export function evaluateCall(m: Machine, node: CallNode): Value {
  const site = prepare(m, node);
  for (const argument of site.args) recogniseArgument(m, argument);
  const start = m.flow.exits.length;
  const value = m.state.dead ? [] : apply(m, site);
  if (m.context.isInStreamHook && endsStream(site)) m.state.forget(() => true);
  m.flow.mayThrow(m.context);
  // A read of a stream that has only just begun can fail only later, in whoever awaits it.
  const hasJustBegun = (pass: Pass) => pass.time >= m.flow.time && kindOf(pass.cell).stream === true;
  if (m.context.isInTry && (node.parent.type !== "AwaitExpression" || isPlainRead(node)))
    for (const { state } of m.flow.exits.slice(start)) state.forget(hasJustBegun);

  if (m.state.passes.size > 0 && neverReturns(m, node)) m.flow.leave("throw");
  return value;
}

export function isPlainRead(node: Node): boolean {
  return (
    node.type === "CallExpression" &&
    node.arguments.length === 0 &&
    PLAIN_READERS.includes(keyOf(node.callee) ?? "")
  );
}

function neverReturns({ frame: { module } }: Machine, call: CallNode): boolean {
  const user = call.parent.type === "AwaitExpression" ? call.parent : call;
  if ((user !== call || user.parent.type === "ReturnStatement") && rejects(call)) return true;
  if (user.parent.type !== "ExpressionStatement") return false;
  const { types } = module;
  const type = types?.typeAt(user);
  if (type && !types?.isAny(type)) return type === types?.checker.getNeverType();
  const written = writtenSignature(module, call.callee)?.returnType?.typeAnnotation;
  return written?.type === "TSNeverKeyword" || NEVER_RETURN.test(pathOf(call.callee) ?? "");
}

/** `Promise.reject(error)`, or `promise.then(callback)` with a callback that ends by throwing. */
function rejects(node: Node | null | undefined): boolean {
  if (node?.type !== "CallExpression") return false;
  const [callback, ...others] = node.arguments;
  if (keyOf(node.callee) !== "then" || !isFunction(callback) || others.length > 0)
    return pathOf(node.callee) === REJECTS;
  const last = callback.body.type === "BlockStatement" ? callback.body.body.at(-1) : undefined;
  const returned = returnedBy(callback);
  return (last?.type === "ThrowStatement" || returned.length > 0) && returned.every(rejects);
}

function apply(m: Machine, site: Site): Value {
  const { node, callee, name, self, args } = site;
  const { module } = m.frame;
  const { traversingCallees, nonTraversingCallees, memoizers } = m.settings;
  const origin = module.scopes.originOf(callee);
  const paths = [pathOf(callee) ?? name, origin?.name];
  const isIn = (names: readonly string[]) => paths.some((path) => isListed(names, path));

  if (isIn(nonTraversingCallees)) return opaqueResult(m, site);
  if (isIn(traversingCallees)) {
    for (const argument of args) m.traverse(argument.value, argument.node, "full");
    return opaqueResult(m, site);
  }
  if (isIn(memoizers)) checkMemo(m, node, args[0]);
  if (ELEMENT_FACTORIES.has(name)) for (const child of args.slice(2)) checkRendered(m, child);
  const store = storeNamed(paths[0] ?? name, origin);
  if (store) return applyStore(m, site, store);
  noteSetterCall(m, site);
  noteRetry(m, site);

  const known = knownCallee(origin);
  if (known) return applyKnown(m, site, known);
  return (self && callSourceMethod(m, site, self)) ?? applySeen(m, site) ?? applyUnseen(m, site);
}
