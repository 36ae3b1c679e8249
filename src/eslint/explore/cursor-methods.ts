import { ITERATOR_KEYS, keyOf, methodCalledOn, pathOf } from "../syntax/keys.js";
import {
  type FunctionNode,
  type Node,
  childrenOf,
  contains,
  descendants,
  enclosing,
  isClass,
  isFunction,
  returnedBy,
  unwrap,
} from "../syntax/nodes.js";
import type { Scopes } from "../syntax/scopes.js";
import type { Finding } from "../values/machine.js";

const isLoop = (node: Node): node is Node => /^(For|While|DoWhile)\w*Statement$/.test(node.type);

/** The members of the class or object literal that a method belongs to, by name. */
function siblingsOf(method: FunctionNode): Map<string | undefined, Node> {
  const members = method.parent.parent ? childrenOf(method.parent.parent) : [];
  return new Map(members.map((member) => [keyOf(member), member]));
}

/** What the object that a method belongs to declares as its `"~passes"`. */
export function brandOf(method: FunctionNode): unknown {
  const brand = siblingsOf(method).get("~passes");
  return (
    brand &&
    descendants(brand)
      .flatMap((node) => (node.type === "Literal" ? [node.value] : []))
      .at(-1)
  );
}

/** An iterator, or a class whose brand or name says that its passes share a position, misleads nobody. */
export function admitsOnePass(method: FunctionNode): boolean {
  const holder = method.parent.parent?.parent;
  const isNamedSo = isClass(holder) && /^Shared|OneShot|SingleUse|SinglePass/.test(holder.id?.name ?? "");
  const brand = brandOf(method);
  return brand === "one" || siblingsOf(method).has("next") || (isNamedSo && brand !== "many");
}

function targetOf(node: Node): Node | undefined {
  if (node.type === "UpdateExpression") return node.argument;
  return node.type === "AssignmentExpression" ? node.left : undefined;
}

/** Finds, from the syntax alone, an iterator method that keeps its position outside the iterator. */
export function findSharedPosition(scopes: Scopes, method: FunctionNode): Finding | undefined {
  const { parent } = method;
  const key = keyOf(parent.type === "AssignmentExpression" ? parent.left : parent) ?? "";
  const isProtocol = ITERATOR_KEYS.includes(key);
  if (!(isProtocol || /^(iterate|iterator|values|keys|entries)$/.test(key))) return undefined;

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
  if (admitsOnePass(method)) return undefined;

  const inside = descendants(method.body);
  // A method that also stores items is a cache or a queue, whose shared state is the point.
  if (inside.some((node) => /^(push|add|set)$/.test(methodCalledOn(node) ?? "") && outlivesPass(node)))
    return undefined;
  const isPerItem = (node: Node) =>
    contains(method.body, enclosing(node, isLoop) ?? method) || enclosing(node, isFunction) !== method;

  for (const node of inside) {
    const target = targetOf(node);
    const name = target && pathOf(target);
    if (name && outlivesPass(target) && isPerItem(node) && steers(inside, name)) {
      return { type: "position", name, node };
    }
    const removes = /^(pop|shift|dequeue)$/.test(methodCalledOn(node) ?? "");
    const list = removes && key === "Symbol.iterator" ? pathOf(node) : undefined;
    if (list && outlivesPass(node) && isPerItem(node)) {
      return { type: "drain", name: list, node: node.parent?.parent ?? node };
    }
  }
  return undefined;
}

/** Whether `name` decides which item comes next, unlike a statistic. */
function steers(inside: readonly Node[], name: string): boolean {
  const mentions = (part: Node | null | undefined) =>
    part != null && [part, ...descendants(part)].some((node) => pathOf(node) === name);
  const isStep = (node: Node) =>
    pathOf(targetOf(node) ?? node) === name &&
    (node.type === "UpdateExpression" ||
      (node.type === "AssignmentExpression" && (/^[+-]=$/.test(node.operator) || mentions(node.right))));
  const isSteered = (node: Node) =>
    (isLoop(node) && "test" in node && mentions(node.test)) ||
    (node.type === "MemberExpression" && node.computed && mentions(node.property)) ||
    (node.type === "Property" && /^(value|done)$/.test(keyOf(node) ?? "") && mentions(node.value));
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
      if (name && /^this\..*(reset|rewind|restart|seek)/i.test(name))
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
