import { leave, mayThrow } from "../flow/exits.js";
import { isListed } from "../options.js";
import { pathOf } from "../syntax/keys.js";
import { type CallNode } from "../syntax/nodes.js";
import type { Machine } from "../values/machine.js";
import { type Value } from "../values/value.js";
import { checkMemo, checkRendered } from "./kept-results.js";
import { knownCallee } from "./known-callees.js";
import { applySeen } from "./seen-callees.js";
import { writtenSignature } from "./signatures.js";
import { type Site, prepare } from "./site.js";
import { callSourceMethod } from "./source-methods.js";
import { applyKnown, applyUnseen, opaqueResult } from "./unseen-callees.js";

export function evaluateCall(m: Machine, node: CallNode): Value {
  const site = prepare(m, node);
  const value = m.state.dead ? [] : apply(m, site);
  mayThrow(m);
  if (m.state.passes.size > 0 && neverReturns(m, node)) leave(m, "throw");
  return value;
}

function neverReturns({ frame: { module } }: Machine, call: CallNode): boolean {
  if (call.parent.type !== "ExpressionStatement") return false;
  const { types } = module;
  if (types) return types.typeAt(call) === types.checker.getNeverType();
  const written = writtenSignature(module, call.callee)?.returnType?.typeAnnotation;
  return written?.type === "TSNeverKeyword" || pathOf(call.callee) === "process.exit";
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
    for (const argument of args) m.traverse(m, argument.value, argument.node, "full");
    return opaqueResult(m, site);
  }
  if (isIn(memoizers)) checkMemo(m, node, args[0]);
  if (name === "createElement") for (const child of args.slice(2)) checkRendered(m, child);

  const known = knownCallee(origin);
  if (known) return applyKnown(m, site, known);
  return (self && callSourceMethod(m, node, name, self, args)) ?? applySeen(m, site) ?? applyUnseen(m, site);
}
