import { ADMITS_ONE_PASS } from "../apis/conventions.js";
import type { Module } from "../program/module.js";
import { keyOf, membersNamed, mentions, pathOf } from "../syntax/keys.js";
import type { ClassNode, FunctionNode, Node } from "../syntax/nodes.js";
import { childrenOf, descendants, isClass, returnedBy } from "../syntax/nodes.js";

const MAX_ANCESTORS = 8;

/** The members of the class or object literal that a method belongs to, by name. */
export function siblingsOf(method: FunctionNode): Map<string | undefined, Node> {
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
export function admitsOnePass(module: Module, method: FunctionNode): boolean {
  const { parent } = method;
  if (parent.type === "AssignmentExpression" && parent.left.type === "MemberExpression")
    return isIterator(module, parent.left.object, method);
  const brand = brandOf(method);
  if (brand === "one" || siblingsOf(method).has("next")) return true;
  const holder = parent.parent?.parent;
  if (!isClass(holder) || brand === "many") return false;
  return ADMITS_ONE_PASS.test(holder.id?.name ?? "") || mayInheritNext(module, holder);
}

/** Whether an object that is given an iterator `method` by assignment is an iterator itself. */
function isIterator(module: Module, object: Node, method: FunctionNode): boolean {
  const path = pathOf(object);
  if (path === undefined || mentions(module.ast, `${path}.next`)) return true;
  if (returnedBy(method).some((node) => pathOf(node) === path)) return true;
  return module.types?.has(object, "next") === true || module.types?.kindAt(object).passes === "one";
}

function mayInheritNext(module: Module, node: ClassNode, depth = 0): boolean {
  if (!node.superClass || depth > MAX_ANCESTORS) return false;
  const { types, scopes } = module;
  if (types) return types.has(node, "next") || types.kindAt(node).passes === "one";
  const base = scopes.variableOf(node.superClass)?.defs[0]?.node;
  // With no types, a base class from elsewhere may have anything.
  return !isClass(base) || membersNamed(base, "next").length > 0 || mayInheritNext(module, base, depth + 1);
}
