import { ITERATOR_FACTORIES, RESETS } from "../apis/conventions.js";
import { ADDERS, REMOVERS } from "../apis/methods.js";
import type { Finding } from "../machine/findings.js";
import type { Module } from "../program/module.js";
import { ITERATOR_KEYS, keyOf, mentions, methodCalledOn, methodKeyOf, pathOf } from "../syntax/keys.js";
import type { FunctionNode, Node } from "../syntax/nodes.js";
import { contains, descendants, enclosing, isFunction, isLoop, returnedBy, unwrap } from "../syntax/nodes.js";
import { admitsOnePass, siblingsOf } from "./one-pass.js";

function targetOf(node: Node): Node | undefined {
  if (node.type === "UpdateExpression") return node.argument;
  return node.type === "AssignmentExpression" ? node.left : undefined;
}

/** Finds, from the syntax alone, an iterator method that keeps its position outside the iterator. */
export function findSharedPosition(module: Module, method: FunctionNode): Finding | undefined {
  const { scopes } = module;
  const key = methodKeyOf(method) ?? "";
  const isProtocol = ITERATOR_KEYS.includes(key);
  if (!(isProtocol || ITERATOR_FACTORIES.has(key))) return undefined;

  // Inside a nested `next() {}`, `this` is the iterator and not the collection.
  const rebindsThis = (node: Node): node is FunctionNode =>
    isFunction(node) && node.type !== "ArrowFunctionExpression";
  const outlivesPass = (target: Node): boolean => {
    const node = unwrap(target);
    if (node.type === "MemberExpression") return outlivesPass(node.object);
    if (node.type === "ThisExpression") return !contains(method.body, enclosing(node, rebindsThis) ?? method);
    const name = scopes.variableOf(node)?.identifiers[0];
    return name !== undefined && !contains(method, name);
  };

  const returnsThis = returnedBy(method).some((node) => unwrap(node).type === "ThisExpression");
  if (returnsThis) return isProtocol ? findReset(method, outlivesPass) : undefined;
  if (admitsOnePass(module, method)) return undefined;

  const inside = descendants(method.body);
  // A method that also stores items is a cache or a queue, whose shared state is the point.
  if (inside.some((node) => ADDERS.has(methodCalledOn(node) ?? "") && outlivesPass(node))) return undefined;
  const isPerItem = (node: Node) =>
    contains(method.body, enclosing(node, isLoop) ?? method) || enclosing(node, isFunction) !== method;

  // An async iterator that follows a list as others add to it is the reading end of a channel.
  const isAsync = [method, ...inside].some((node) => keyOf(node.parent ?? node) === "Symbol.asyncIterator");
  const grows = (list: Node) =>
    descendants(module.ast).some(
      (node) => ADDERS.has(methodCalledOn(node) ?? "") && pathOf(node) === pathOf(list),
    );
  const readsQueue = (position: string) =>
    isAsync &&
    inside.some(
      (node) =>
        node.type === "MemberExpression" &&
        node.computed &&
        mentions(node.property, position) &&
        grows(node.object),
    );

  for (const node of inside) {
    const target = targetOf(node);
    const name = target && pathOf(target);
    if (name && outlivesPass(target) && isPerItem(node) && steers(inside, name) && !readsQueue(name)) {
      return { type: "position", name, node };
    }
    const removes = REMOVERS.has(methodCalledOn(node) ?? "");
    const list = removes && key === "Symbol.iterator" ? pathOf(node) : undefined;
    // An object whose iterator calls its own `dequeue()` is a queue to all who use it.
    if (list && list !== "this" && outlivesPass(node) && isPerItem(node)) {
      return { type: "drain", name: list, node: node.parent?.parent ?? node };
    }
  }
  return undefined;
}

/** Whether `name` decides which item comes next, unlike a statistic. */
function steers(inside: readonly Node[], name: string): boolean {
  const isStep = (node: Node) =>
    pathOf(targetOf(node) ?? node) === name &&
    (node.type === "UpdateExpression" ||
      (node.type === "AssignmentExpression" &&
        (/^[+-]=$/.test(node.operator) || mentions(node.right, name))));
  const isSteered = (node: Node) =>
    (isLoop(node) && "test" in node && mentions(node.test, name)) ||
    (node.type === "MemberExpression" && node.computed && mentions(node.property, name)) ||
    (node.type === "Property" && ["value", "done"].includes(keyOf(node) ?? "") && mentions(node.value, name));
  return inside.some(isStep) && inside.some(isSteered);
}

function findReset(method: FunctionNode, outlivesPass: (target: Node) => boolean): Finding | undefined {
  const next = siblingsOf(method).get("next");
  const usedByNext = next && new Set(descendants(next).map(pathOf));
  for (const statement of method.body.type === "BlockStatement" ? method.body.body : []) {
    if (statement.type !== "ExpressionStatement") continue;
    const node = statement.expression;
    if (node.type === "CallExpression") {
      const name = pathOf(node.callee);
      if (name?.startsWith("this.") && RESETS.test(name))
        return { type: "reset", name: "its position", node };
    } else if (node.type === "AssignmentExpression" && node.operator === "=" && outlivesPass(node.left)) {
      const name = pathOf(node.left);
      const raisesFlag = node.right.type === "Literal" && node.right.value === true;
      if (name && !raisesFlag && usedByNext?.has(name) !== false)
        return { type: "reset", name: `\`${name}\``, node };
    }
  }
  return undefined;
}
