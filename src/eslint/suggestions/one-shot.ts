import { knownCallee } from "../calls/known-callees.js";
import { writtenSignature } from "../calls/signatures.js";
import { annotationOf } from "../kinds/from-annotation.js";
import type { Module } from "../program/module.js";
import { keyOf, membersOf, methodCalledOn, pathOf } from "../syntax/keys.js";
import { type CallNode, type Node, descendants, enclosing, isClass, isFunction } from "../syntax/nodes.js";
import { kindOf } from "../values/cells.js";
import type { Cell, Pass } from "../values/value.js";
import { type Suggestion, importing, insert, suggestion, surround } from "./suggestion.js";

const HELPER = /^(map|filter|flatMap|drop|take|toArray|reduce|forEach|some|every|find)$/;

/** Whether any iterable would do in the place of `use`, so that an edit leaves it compiling. */
function takesAnyIterable(module: Module, use: Node): boolean {
  const user = use.parent;
  switch (user?.type) {
    case "ForOfStatement":
      return true;
    case "JSXExpressionContainer":
      return !module.types?.expectedAt(use)?.getProperty("next");
    case "SpreadElement":
      return user.parent.type !== "ObjectExpression";
    case "YieldExpression":
      return user.delegate;
    case "VariableDeclarator":
      return user.id.type === "ArrayPattern";
    case "CallExpression":
    case "NewExpression": {
      const { types, annotations, scopes } = module;
      const index = user.arguments.findIndex((argument) => argument === use);
      const origin = scopes.originOf(user.callee);
      if (index === 0 && origin?.from === "" && origin.name !== "Response" && knownCallee(origin)?.reads)
        return true;
      if (!types) {
        const parameter = writtenSignature(module, user.callee)?.params[index];
        return annotations.kind(parameter && annotationOf(parameter)).passes === "unproven";
      }
      const expected = types.expectedAt(use);
      return expected !== undefined && types.kinds.of(expected).passes === "unproven";
    }
    default:
      return false;
  }
}

/** Every read of the variable or field that a value was stored in, if this file shows them all. */
function usesOf(module: Module, target: Node): Node[] | undefined {
  const key = keyOf(target);
  const owner =
    pathOf(target)?.startsWith("this.") || target.type === "PropertyDefinition"
      ? enclosing(target, isClass)
      : undefined;
  const field = owner && membersOf(owner).find((member) => keyOf(member) === key);
  const written = annotationOf(field ?? target);
  if (written && module.annotations.kind(written).passes !== "unproven") return undefined;
  if (owner) {
    // Without an annotation, a field's type is that of its first value.
    if (!written && field !== target && field?.value) return undefined;
    return descendants(owner).filter(
      (node) => node.type === "MemberExpression" && node !== target && keyOf(node) === key,
    );
  }
  const variable = module.scopes.variableOf(target);
  const declaration = target.parent?.parent;
  const isExported = declaration?.parent?.type === "ExportNamedDeclaration";
  const isDisposed = declaration?.type === "VariableDeclaration" && declaration.kind.endsWith("using");
  if (!variable || module.scopes.isReassigned(variable) || isExported || isDisposed) return undefined;
  return variable.references.filter((use) => !use.isWrite()).map(({ identifier }) => identifier);
}

/** Makes a one-shot re-iterable where it is stored. One that was read only in part may be endless. */
export function storeReiterable(module: Module, cell: Cell, isFinite = true): Suggestion[] {
  const { home } = cell;
  const { async, mixed } = kindOf(cell);
  const uses = home?.module === module && !mixed ? usesOf(module, home.target) : undefined;
  if (!home?.source || !uses) return [];

  const others = uses.filter((use) => !takesAnyIterable(module, use));
  const suggestions: Suggestion[] = [];
  if (!async && isFinite && others.every((use) => HELPER.test(methodCalledOn(use) ?? ""))) {
    const restarts = others.map((use) => insert(use.range[1], ".values()"));
    suggestions.push(suggestion("collect", [...surround(home.source, "[...", "]"), ...restarts]));
  }
  if (others.length > 0) return suggestions;
  const wrapper = async ? "toReiterableAsync" : "toReiterable";
  return [...suggestions, ...importing(module, "wrap", wrapper, surround(home.source, `${wrapper}(`, ")"))];
}

/** Whether all that reads a memo, directly, through `.value` or by calling it, would take an array. */
export function memoTakesArray(module: Module, call: CallNode): boolean {
  const holder = call.parent.type === "VariableDeclarator" ? call.parent.id : undefined;
  const uses = holder ? usesOf(module, holder) : [call];
  const readOf = (use: Node): Node => {
    const user = use.parent;
    const unpacks = user?.type === "CallExpression" ? user.callee === use : user && keyOf(user) === "value";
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
  if (!node || mixed || pathOf(node) !== cell.home?.name || (!within && node !== site)) return [];
  if (!takesAnyIterable(module, node) && (stream || methodCalledOn(node) !== "take")) return [];
  const name = async ? "borrowAsync" : "borrow";
  return importing(module, "borrow", name, surround(node, `${name}(`, ")"));
}
