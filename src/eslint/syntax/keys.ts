import type { ClassNode, FunctionNode, Node, NodeOf } from "./nodes.js";
import { descendants, isFunction, unwrap } from "./nodes.js";

export const ITERATOR_KEYS: readonly string[] = ["Symbol.iterator", "Symbol.asyncIterator"];

export type ClassMember = NodeOf<"MethodDefinition" | "PropertyDefinition">;

/** The name of a member, if the syntax fixes it. Well-known symbols read as `Symbol.iterator`. */
export function keyOf(node: Node): string | undefined {
  let key: Node;
  if (node.type === "MemberExpression") key = node.property;
  else if ("key" in node && "computed" in node) key = node.key;
  else return undefined;

  if (key.type === "PrivateIdentifier") return `#${key.name}`;
  if (key.type === "Literal") return String(key.value);
  if (!node.computed) return key.type === "Identifier" ? key.name : undefined;
  const path = pathOf(key);
  return path?.startsWith("Symbol.") ? path : undefined;
}

/** `a.b.c` for a chain of plain names. */
export function pathOf(expression: Node): string | undefined {
  const node = unwrap(expression);
  if (node.type === "Identifier") return node.name;
  if (node.type === "ThisExpression") return "this";
  if (node.type !== "MemberExpression" || node.computed) return undefined;
  const object = pathOf(node.object);
  return object && `${object}.${keyOf(node)}`;
}

/** The name of the method that `node` is the receiver of, as in `node.next()`. */
export function methodCalledOn(node: Node): string | undefined {
  const member = node.parent;
  if (member?.type !== "MemberExpression" || member.object !== node) return undefined;
  return member.parent.type === "CallExpression" && member.parent.callee === member
    ? keyOf(member)
    : undefined;
}

export function membersOf(node: ClassNode): ClassMember[] {
  return node.body.body.filter(
    (member): member is ClassMember =>
      member.type === "PropertyDefinition" ||
      (member.type === "MethodDefinition" && isFunction(member.value)),
  );
}

const indexes = new WeakMap<ClassNode, Map<string | undefined, ClassMember[]>>();

/** A class's members of one name. They are indexed, since each use of `this` in a large class asks. */
export function membersNamed(node: ClassNode, key: string): readonly ClassMember[] {
  let index = indexes.get(node);
  if (!index) {
    indexes.set(node, (index = new Map<string | undefined, ClassMember[]>()));
    for (const member of membersOf(node)) {
      const name = keyOf(member);
      index.set(name, [...(index.get(name) ?? []), member]);
    }
  }
  return index.get(key) ?? [];
}

/** The name under which a function is a method: in a class, in an object, or by assignment. */
export function methodKeyOf({ parent }: FunctionNode): string | undefined {
  return keyOf(parent.type === "AssignmentExpression" ? parent.left : parent);
}

export function isPrivate(member: ClassMember): boolean {
  return member.accessibility === "private" || member.key.type === "PrivateIdentifier";
}

/** Whether `root` is or holds the chain of names `path`. */
export function mentions(root: Node | null | undefined, path: string): boolean {
  return root != null && [root, ...descendants(root)].some((node) => pathOf(node) === path);
}

/** The field that `this.name`, `this[name]` or a declaration in a class stands for. */
export function fieldOf(node: Node): string | undefined {
  if (node.type === "PropertyDefinition") return keyOf(node) ?? pathOf(node.key);
  const isOwn = node.type === "MemberExpression" && node.object.type === "ThisExpression";
  return isOwn ? (keyOf(node) ?? pathOf(node.property)) : undefined;
}
