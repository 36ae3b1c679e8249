import { CONTINUATIONS } from "../apis/callbacks.js";
import { PASS_THROUGH } from "../apis/functions.js";
import { ADDERS } from "../apis/methods.js";
import { isPrivate, keyOf, methodCalledOn, pathOf } from "./keys.js";
import type { FunctionNode, Node } from "./nodes.js";
import { ancestorsOf, contains, descendants, enclosing, isFunction, isLoop } from "./nodes.js";
import type { Scopes } from "./scopes.js";

const MAX_DEPTH = 6;

/** Syntax whose value is that of the expression inside it. */
const TRANSPARENT = /^(TS(As|NonNull|Satisfies)|Await|Conditional|Logical)Expression$/;

/**
 * Whether the value of an expression goes to just one reader in this file, through constants and private
 * functions if need be. Nobody can then mistake it for a collection.
 */
export function isReadOnce(scopes: Scopes, node: Node, depth = 0): boolean {
  const user = node.parent;
  if (!user || depth > MAX_DEPTH) return false;
  const follow = (next: Node) => isReadOnce(scopes, next, depth + 1);
  if (TRANSPARENT.test(user.type)) return follow(user);

  switch (user.type) {
    case "ForOfStatement":
    case "SpreadElement":
      return user.parent.type !== "ObjectExpression";
    case "YieldExpression":
      return user.delegate;
    case "CallExpression":
      if (PASS_THROUGH.test(pathOf(user.callee) ?? "")) return follow(user);
      return !ADDERS.has(keyOf(user.callee) ?? "");
    case "NewExpression":
      return scopes.originOf(user.callee)?.from === "";
    case "VariableDeclarator": {
      if (user.id.type === "ArrayPattern") return true;
      const uses = localUses(scopes, user.id) ?? [];
      const areExclusive = uses.every((use, at) => uses.slice(at + 1).every((later) => excludes(use, later)));
      return uses.length > 0 && areExclusive && uses.every((use) => !mayRepeat(use, user) && follow(use));
    }
    case "ReturnStatement":
    case "ArrowFunctionExpression": {
      const fn = isFunction(user) ? user : enclosing(user, isFunction);
      const calls = fn && privateCalls(scopes, fn);
      return calls !== undefined && calls.length > 0 && calls.every(follow);
    }
    default:
      return false;
  }
}

/** Whether the syntax alone shows that a `later` use cannot run once `use` has. */
function excludes(use: Node, later: Node): boolean {
  const around = ancestorsOf(use);
  const common = around.find((outer) => contains(outer, later));
  if (common?.type === "IfStatement" || common?.type === "ConditionalExpression")
    return !contains(common.test, use);
  return ancestorsOf(use, common).some(({ type }) => type === "ReturnStatement");
}

/** Whether a use is in a loop or a function that its `declaration` is outside of. */
function mayRepeat(use: Node, declaration: Node): boolean {
  const repeats = (outer: Node) =>
    isFunction(outer) || (isLoop(outer) && !(outer.type === "ForOfStatement" && contains(outer.right, use)));
  return ancestorsOf(use).some((outer) => !contains(outer, declaration) && repeats(outer));
}

/** The reads of a name, unless it is exported where it is declared. */
function localUses(scopes: Scopes, id: Node): Node[] | undefined {
  const declaration = id.parent?.type === "VariableDeclarator" ? id.parent.parent : id.parent;
  const isExported = declaration?.parent?.type.startsWith("Export");
  const references = isExported ? undefined : scopes.variableOf(id)?.references;
  return references?.filter((use) => !use.isWrite()).map(({ identifier }) => identifier);
}

/** Every call of a function, if this file shows them all. */
function privateCalls(scopes: Scopes, fn: FunctionNode): Node[] | undefined {
  const { parent } = fn;
  let uses: Node[] | undefined;
  if (fn.type === "FunctionDeclaration" && fn.id) uses = localUses(scopes, fn.id);
  else if (parent.type === "VariableDeclarator") uses = localUses(scopes, parent.id);
  else if (parent.type === "MethodDefinition" && isPrivate(parent)) {
    uses = descendants(parent.parent).filter(
      (node) => node.type === "MemberExpression" && keyOf(node) === keyOf(parent),
    );
  }
  const calls = uses?.flatMap((use) =>
    use.parent?.type === "CallExpression" && use.parent.callee === use ? [use.parent] : [],
  );
  return calls?.length === uses?.length ? calls : undefined;
}

/** Whether what a function returns can go to code that this file does not show. */
export function hasUnseenCallers(scopes: Scopes, fn: FunctionNode): boolean {
  const { parent } = fn;
  if (parent.type !== "CallExpression") return privateCalls(scopes, fn) === undefined;
  if (scopes.variableOf(parent.callee)?.defs[0]?.type === "FunctionName") return false;
  if (parent.callee !== fn && !CONTINUATIONS.has(keyOf(parent.callee) ?? "")) return true;

  // The result of `then(fn)` goes wherever the promise does.
  let promise: Node = parent;
  while (/^(catch|finally)$/.test(methodCalledOn(promise) ?? "")) promise = promise.parent?.parent ?? fn;
  const user = ancestorsOf(promise).find(({ type }) => !TRANSPARENT.test(type));
  const outer = user?.type === "ReturnStatement" ? enclosing(user, isFunction) : user;
  return isFunction(outer) ? hasUnseenCallers(scopes, outer) : user?.type === "CallExpression";
}

function assignedBy(node: Node): Node | null {
  return node.type === "AssignmentExpression"
    ? node.right
    : node.type === "VariableDeclarator"
      ? node.init
      : null;
}

/** Whether an expression is computed from one of `sources`, through variables that those do not name themselves. */
export function derivesFrom(scopes: Scopes, expression: Node, sources: readonly Node[]): boolean {
  const variablesIn = (root: Node) =>
    [root, ...descendants(root)].flatMap((node) => scopes.variableOf(node) ?? []);
  const seen = new Set(sources.flatMap(variablesIn));
  const pending = [expression];
  for (const node of pending) {
    if (sources.some((source) => contains(node, source) && !isFunction(node))) return true;
    for (const variable of variablesIn(node).filter((it) => !seen.has(it))) {
      seen.add(variable);
      for (const { identifier } of variable.references) {
        const value = ancestorsOf(identifier).map(assignedBy).find(Boolean);
        if (value && !contains(value, identifier)) pending.push(value);
      }
    }
  }
  return false;
}
