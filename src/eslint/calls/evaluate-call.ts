import { itemOf } from "../flow/loops.js";
import { checkMemo, checkRendered } from "./kept-results.js";
import { assumeCollection } from "../flow/conditions.js";
import { leave, mayThrow } from "../flow/exits.js";
import { memberKey } from "../flow/places.js";
import { ITERATOR, RESUMABLE, kindOfName } from "../kinds/kind.js";
import { isListed } from "../options.js";
import { watchFactory } from "../passes/watch.js";
import { pipe } from "../passes/traverse.js";
import { pathOf } from "../syntax/keys.js";
import { type CallNode, type Node, isClass, isFunction, unwrap } from "../syntax/nodes.js";
import { described, fresh, isTracked, kindOf, narrowed } from "../values/cells.js";
import type { Machine } from "../values/machine.js";
import { baseOf, classMember, codeOf, readProperty } from "../values/properties.js";
import { type Argument, type Value, only } from "../values/value.js";
import { callAllBack, runsOf } from "./callbacks.js";
import { construct } from "./follow.js";
import { type KnownCallee, knownCallee } from "./known-callees.js";
import { holdsSource, makesSource, steersCaller } from "./relevance.js";
import { declaresTraversal, writtenSignature } from "./signatures.js";
import { callSourceMethod } from "./source-methods.js";

/** Methods after which an object's properties may hold other values. */
const REFILLS =
  /^(reset|rewind|reopen|refresh|reload|restart|open|load|init|set([A-Z].*)?|(un)?shift|push|pop|splice|sort|reverse|add|delete|clear)$/;

/** Syntax that uses a value at once, and leaves no way to get at it again. */
const USED_UP = /^(Member|Binary|Unary|If|ForOf|Spread|Template|Throw|Yield|While)/;

interface Site {
  readonly node: CallNode;
  readonly callee: Node;
  /** The last part of the callee's name. */
  readonly name: string;
  readonly target: Value;
  readonly self: Argument | undefined;
  readonly args: readonly Argument[];
}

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

function prepare(m: Machine, node: CallNode): Site {
  const callee = unwrap(node.callee);
  const evaluateArguments = () => node.arguments.map((arg) => ({ node: arg, value: m.evaluate(m, arg) }));
  if (callee.type !== "MemberExpression") {
    const target = m.evaluate(m, callee);
    return { node, callee, name: pathOf(callee) ?? "", target, self: undefined, args: evaluateArguments() };
  }

  const self = { node: callee.object, value: m.evaluate(m, callee.object) };
  const name = memberKey(m, callee) ?? "";
  const args = evaluateArguments();
  if (name === "call" && only(self.value)?.code) {
    return { node, callee: callee.object, name, target: self.value, self: args[0], args: args.slice(1) };
  }
  const list = name === "apply" && only(self.value)?.code ? args[1] : undefined;
  if (list?.node.type === "ArrayExpression") {
    const listed = list.node.elements.map((element, index) => ({
      node: element ?? undefined,
      value: itemOf(m, list.value, index, undefined),
    }));
    return { node, callee: callee.object, name, target: self.value, self: args[0], args: listed };
  }
  const holder = only(self.value);
  const inherited = callee.object.type === "Super" && m.frame.owner && baseOf(m, m.frame.owner, false);
  const code = inherited ? classMember(m, inherited, name) : undefined;
  let target: Value = code ? fresh(m, undefined, { code }) : [];
  if (callee.object.type !== "Super" && (holder?.literal || holder?.instanceOf || holder?.code)) {
    target = readProperty(m, self.value, name, callee, callee.object).value;
  }
  return { node, callee, name, target, self, args };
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
  return (self && callSourceMethod(m, node, name, self, args)) ?? follow(m, site) ?? applyUnseen(m, site);
}

function opaqueResult(m: Machine, { node, callee, target }: Site): Value {
  const { module } = m.frame;
  if (node.type === "CallExpression") {
    return fresh(m, node, { annotation: writtenSignature(module, callee)?.returnType?.typeAnnotation });
  }
  const type = only(target);
  if (isClass(type?.code?.node)) return fresh(m, node, { instanceOf: type });
  return fresh(m, node, {
    kind: module.types ? undefined : kindOfName(pathOf(callee) ?? "", m.settings.oneShotTypes),
  });
}

function isWorthFollowing(m: Machine, { node, target, self, args }: Site): boolean {
  const involved = [target, self?.value ?? [], ...args.map(({ value }) => value)];
  if (involved.some((value) => holdsSource(m, value))) return true;
  const local = only(target)?.code;
  if (local && m.state.passes.size > 0 && steersCaller(local)) return true;

  const { types } = m.frame.module;
  if (node.parent.type === "ExpressionStatement")
    return self?.value.some(({ cell }) => cell.instanceOf) === true && makesSource(m, target);
  if (involved.some((value) => makesSource(m, value))) return !types || types.mayCarrySource(node);
  // Only its body tells whether a function declared to give an `Iterable` gives a generator.
  return !local && !USED_UP.test(node.parent.type) && types?.kindAt(node).passes === "unproven";
}

/** Reads the callee's body, if the program has it and the call involves a source. */
function follow(m: Machine, site: Site): Value | undefined {
  const { node, callee, target, self, args } = site;
  if (callee.type === "Super") {
    const base =
      m.frame.owner &&
      baseOf(
        m,
        m.frame.owner,
        args.some(({ value }) => holdsSource(m, value)),
      );
    if (base) construct(m, base, m.frame.self, { site: node, args });
    return base && [];
  }

  const found = isWorthFollowing(m, site) ? codeOf(m, target, callee) : undefined;
  if (!found?.code) return undefined;

  // After a spread, nothing says which parameter gets which value.
  const spread = args.findIndex((argument) => argument.node?.type === "SpreadElement");
  const unknown = Array.from({ length: 8 }, () => ({ node: undefined, value: [] }));
  const given = { site: node, self, args: spread < 0 ? args : [...args.slice(0, spread), ...unknown] };
  if (node.type === "NewExpression") {
    const instance = fresh(m, node, { instanceOf: found });
    if (isClass(found.code.node)) construct(m, found, instance, given);
    else m.call(m, found.code, { ...given, self: { node: undefined, value: instance } });
    return instance;
  }
  const written =
    isFunction(found.code.node) && !m.frame.module.types
      ? found.code.node.returnType?.typeAnnotation
      : undefined;
  return narrowed(m, described(m, m.call(m, found.code, given), node, written), node);
}

/** Goes by the callee's name and declared types. */
function applyUnseen(m: Machine, site: Site): Value {
  const { node, name, self, args } = site;
  const { module } = m.frame;
  const extent = /^(take|first|head)/.test(name) ? "early" : "full";
  args.forEach(({ node: argument, value }, index) => {
    if (value.some(isTracked) && declaresTraversal(module, node, index))
      m.traverse(m, value, argument, extent);
    const options = only(value);
    for (const [key, slot] of options?.literal ? (options.slots ?? []) : []) {
      const field = m.state.peek(slot);
      if (field.some(isTracked) && declaresTraversal(module, node, index, key))
        m.traverse(m, field, argument, extent);
    }
  });

  const isItemFirst = !name.startsWith("reduce");
  callAllBack(m, args, runsOf(name, node), isItemFirst ? self?.value : undefined);

  const object = self && REFILLS.test(name) ? only(self.value) : undefined;
  if (object) {
    if (m.watch && object.born <= m.watch.since) m.watch.stores = true;
    for (const slot of object.slots?.values() ?? []) m.state.set(slot, slot.make());
  }
  return opaqueResult(m, site);
}

function applyKnown(m: Machine, site: Site, { reads, sends, proves, restarts, gives }: KnownCallee): Value {
  const { node, name, args } = site;
  const [first, second] = args;
  if (first?.node) {
    if (reads === "pipe") pipe(m, first.value, first.node);
    else if (reads) m.traverse(m, first.value, first.node, reads);
    if (proves && pathOf(first.node)) assumeCollection(m, m.state, first.node);
    if (restarts) watchFactory(m, first.value);
  }
  if (sends && second) {
    const body = only(second.value)?.slots?.get("body");
    if (body) m.traverse(m, m.state.get(body), second.node, "full");
  }
  if (!restarts) callAllBack(m, args, runsOf(name, node));
  // `Iterator.from` hands back a built-in iterator as it is, so that one still cannot be closed.
  const isBuiltIn =
    name === "from" &&
    gives === ITERATOR &&
    !first?.value.some((ref) => isTracked(ref) && !kindOf(ref.cell).resumable);
  return fresh(m, node, { kind: isBuiltIn ? RESUMABLE : gives });
}
