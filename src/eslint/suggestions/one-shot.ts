import { storeNamed } from "../apis/frameworks.js";
import type { Module } from "../program/module.js";
import { keyOf, methodCalledOn, pathOf } from "../syntax/keys.js";
import { type CallNode, type Node, isFunction } from "../syntax/nodes.js";
import { kindOf } from "../values/cells.js";
import type { Cell, Pass } from "../values/value.js";
import { collected } from "./collect.js";
import { type Suggestion, importing, suggestion, surround } from "./suggestion.js";
import { takesAnyIterable, usesOf } from "./uses.js";

/** Makes a one-shot re-iterable where it is stored. One that was read only in part may be endless. */
export function storeReiterable(module: Module, cell: Cell, isFinite = true): Suggestion[] {
  const { naming } = cell;
  const { async, mixed } = kindOf(cell);
  const uses = naming?.module === module && !mixed ? usesOf(module, naming.target) : undefined;
  if (!naming?.source || !uses || cell.store) return [];

  const suggestions = isFinite ? collected(module, cell, naming.source, uses) : [];
  if (!uses.every((use) => takesAnyIterable(module, use))) return suggestions;
  const wrapper = async ? "toReiterableAsync" : "toReiterable";
  return [...suggestions, ...importing(module, "wrap", wrapper, surround(naming.source, `${wrapper}(`, ")"))];
}

/** Whether all that reads a memo, directly, through `.value` or by calling it, would take an array. */
export function memoTakesArray(module: Module, call: CallNode): boolean {
  const pattern = call.parent.type === "VariableDeclarator" ? call.parent.id : undefined;
  const [holder, setter] = pattern?.type === "ArrayPattern" ? pattern.elements : [pattern];
  // What a setter is given has the type of the first value, which the edit would change.
  if (setter && usesOf(module, setter)?.length !== 0) return false;
  const boxKey = storeNamed(pathOf(call.callee) ?? "", module.scopes.originOf(call.callee))?.key ?? "value";
  const uses = holder ? usesOf(module, holder) : [call];
  const readOf = (use: Node): Node => {
    const user = use.parent;
    const unpacks = user?.type === "CallExpression" ? user.callee === use : user && keyOf(user) === boxKey;
    return user && unpacks ? user : use;
  };
  return !call.typeArguments && uses?.every((use) => takesAnyIterable(module, readOf(use))) === true;
}

/** For a JSX child or prop, or the result of a memoising callback. */
export function collectInPlace(module: Module, cell: Cell, node: Node): Suggestion[] {
  const { async, mixed } = kindOf(cell);
  const isBranching = node.type === "ConditionalExpression" || node.type === "LogicalExpression";
  if (async || mixed || isBranching || isFunction(node)) return [];
  const wantsIterator = node.parent?.type === "JSXExpressionContainer" && !takesAnyIterable(module, node);
  return wantsIterator ? [] : [suggestion("collect", surround(node, "[...", "]"))];
}

export function borrowAt(module: Module, { cell, trail, site, within }: Pass): Suggestion[] {
  const node = trail.at(-1);
  const { async, mixed, stream } = kindOf(cell);
  // Through a chain, the borrowed view would go round the chain and not round its source.
  if (!node || mixed || pathOf(node) !== cell.naming?.name || (!within && node !== site)) return [];
  if (!takesAnyIterable(module, node) && (stream || methodCalledOn(node) !== "take")) return [];
  const name = async ? "borrowAsync" : "borrow";
  return importing(module, "borrow", name, surround(node, `${name}(`, ")"));
}
