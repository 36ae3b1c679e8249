import type { TSESTree } from "@typescript-eslint/utils";

/** The parser's node types with string literals for tags: its enum would be a runtime dependency. */
type Plain<T> = T extends TSESTree.Node
  ? { [K in keyof T]: K extends "type" ? `${T[K] & string}` : Plain<T[K]> }
  : T extends [number, number]
    ? T
    : T extends (infer Item)[]
      ? Plain<Item>[]
      : T;

export type Node = Plain<TSESTree.Node>;
export type NodeOf<Type extends Node["type"]> = Extract<Node, { type: Type }>;
export type FunctionNode = NodeOf<"FunctionDeclaration" | "FunctionExpression" | "ArrowFunctionExpression">;
export type ClassNode = NodeOf<"ClassDeclaration" | "ClassExpression">;
export type CallNode = NodeOf<"CallExpression" | "NewExpression">;

export function isFunction(node: Node | null | undefined): node is FunctionNode {
  const type = node?.type;
  return (
    type === "FunctionDeclaration" || type === "FunctionExpression" || type === "ArrowFunctionExpression"
  );
}

export function isClass(node: Node | null | undefined): node is ClassNode {
  return node?.type === "ClassDeclaration" || node?.type === "ClassExpression";
}

/** Looks through the syntax that leaves a value as it is. */
export function unwrap(node: Node): Node {
  switch (node.type) {
    case "ChainExpression":
    case "TSAsExpression":
    case "TSInstantiationExpression":
    case "TSNonNullExpression":
    case "TSSatisfiesExpression":
    case "TSTypeAssertion":
      return unwrap(node.expression);
    default:
      return node;
  }
}

export function contains(outer: Node, inner: Node): boolean {
  return outer.range[0] <= inner.range[0] && inner.range[1] <= outer.range[1];
}

export function enclosing<Found extends Node>(
  node: Node,
  test: (ancestor: Node) => ancestor is Found,
): Found | undefined {
  for (let at = node.parent; at; at = at.parent) if (test(at)) return at;
  return undefined;
}

const NOT_CHILDREN = new Set(["parent", "loc", "range", "tokens", "comments"]);

function isNode(value: unknown): value is Node {
  return typeof value === "object" && value !== null && "type" in value && "range" in value;
}

/** In source order, and without a table of keys, so that any parser's extra syntax works. */
export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (const key of Object.keys(node)) {
    if (NOT_CHILDREN.has(key)) continue;
    const value: unknown = node[key as keyof Node];
    if (isNode(value)) children.push(value);
    else if (Array.isArray(value)) for (const item of value) if (isNode(item)) children.push(item);
  }
  return children.sort((a, b) => a.range[0] - b.range[0]);
}

/** Every node under `root`, leaving out what lies under a node that `enter` refuses. */
export function descendants(root: Node, enter: (node: Node) => boolean = () => true): Node[] {
  const found = childrenOf(root);
  for (const node of found) if (enter(node)) for (const child of childrenOf(node)) found.push(child);
  return found;
}

/** The expressions that a function itself returns. */
export function returnedBy(fn: FunctionNode): Node[] {
  if (fn.body.type !== "BlockStatement") return [fn.body];
  return descendants(fn.body, (node) => !isFunction(node)).flatMap((node) =>
    node.type === "ReturnStatement" && node.argument ? [node.argument] : [],
  );
}

export function isLoop(node: Node): node is Node {
  return /^(For|While|DoWhile)\w*Statement$/.test(node.type);
}

/** The nodes above `node`, nearest first, up to but not including `limit`. */
export function ancestorsOf(node: Node, limit?: Node): Node[] {
  const found: Node[] = [];
  for (let at = node.parent; at && at !== limit; at = at.parent) found.push(at);
  return found;
}

/** Whether `inner` is part of the test of an `if`, a loop or the like. */
export function isInTestOf(outer: Node, inner: Node): boolean {
  return "test" in outer && outer.test !== null && contains(outer.test, inner);
}
