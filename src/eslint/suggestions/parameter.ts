import { annotationOf } from "../kinds/from-annotation.js";
import type { Module } from "../program/module.js";
import { pathOf } from "../syntax/keys.js";
import {
  type FunctionNode,
  type Node,
  contains,
  descendants,
  enclosing,
  isFunction,
} from "../syntax/nodes.js";
import { kindOf } from "../values/cells.js";
import type { Cell } from "../values/value.js";
import { type Edit, type Suggestion, importing, insert, suggestion } from "./suggestion.js";

/** The cures for an `Iterable` parameter: ask callers for more, or make do with what they give. */
export function fixParameter(module: Module, cell: Cell): Suggestion[] {
  const { parameter, node } = cell;
  const fn = parameter && enclosing(parameter, isFunction);
  if (!fn || !node) return [];
  return [...redeclare(module, cell, fn), ...rebind(module, cell, node, fn)];
}

/** The `Iterable<T>` written for this value in this file. */
function writtenIterable(module: Module, { parameter, node, home }: Cell): Node | undefined {
  let written = parameter && annotationOf(parameter);
  if (node !== parameter) {
    const key = node?.type === "MemberExpression" ? pathOf(node)?.split(".").at(-1) : home?.name;
    written = key ? module.annotations.members(written).get(key) : undefined;
  }
  const declaration =
    written?.type === "TSTypeReference" && module.scopes.variableOf(written.typeName)?.defs[0]?.node;
  if (declaration && declaration.type === "TSTypeParameter") written = declaration.constraint;
  const members = written?.type === "TSUnionType" ? written.types : [written];
  return members.find(
    (type) => type?.type === "TSTypeReference" && /^(Async)?Iterable$/.test(pathOf(type.typeName) ?? ""),
  );
}

function redeclare(module: Module, cell: Cell, fn: FunctionNode): Suggestion[] {
  const written = writtenIterable(module, cell);
  if (written?.type !== "TSTypeReference" || written.typeArguments?.params.length !== 1) return [];
  const variable = cell.home && module.scopes.variableOf(cell.home.target);
  // A callback's parameter types are set by its caller, and a reassignment may need the wider type.
  if (fn.parent.type === "CallExpression" || (variable && module.scopes.isReassigned(variable))) return [];
  const name = module.textOf(written.typeName).replace("Iterable", "Reiterable");
  return importing(module, "declare", name, [{ range: written.typeName.range, text: name }]);
}

function rebind(module: Module, cell: Cell, id: Node, fn: FunctionNode): Suggestion[] {
  const { async, mixed } = kindOf(cell);
  const isParameter = fn.params.some((parameter) => contains(parameter, id));
  // A field declared by the parameter is set before the body runs.
  const isField = descendants(fn, (node) => node !== fn.body).some(
    ({ type }) => type === "TSParameterProperty",
  );
  if (id.type !== "Identifier" || !isParameter || isField || mixed || id.optional) return [];
  // A copy is not assignable to a type parameter, or to an intersection.
  const type = module.types?.typeAt(id);
  const isPlain = type
    ? /^(Async)?Iterable$/.test(type.getSymbol()?.name ?? "")
    : isWrittenPlainly(module, cell, id);
  if (!isPlain) return [];

  const wrapper = async ? "toReiterableAsync" : "toReiterable";
  const assign = (value: string) => prepend(module, fn, `${id.name} = ${value};`);
  const wrap = importing(module, "wrap", wrapper, assign(`${wrapper}(${id.name})`));
  return async ? wrap : [...wrap, suggestion("collect", assign(`[...${id.name}]`))];
}

function isWrittenPlainly(module: Module, cell: Cell, id: Node): boolean {
  const written = cell.annotation ?? annotationOf(id);
  return !written || written === writtenIterable(module, cell);
}

function prepend({ text }: Module, fn: FunctionNode, statement: string): Edit[] {
  const { body } = fn;
  if (body.type !== "BlockStatement") {
    const arrow = text.lastIndexOf("=>", body.range[0] - 2) + 2;
    return [insert(arrow, ` { ${statement} return`), ...closeReturn(text, arrow, fn.range[1])];
  }
  const first = body.body.find((node) => !("directive" in node && node.directive)) ?? body;
  const before = text.slice(text.lastIndexOf("\n", first.range[0]) + 1, first.range[0]);
  return [insert(first.range[0], statement + (before.trim() === "" ? `\n${before}` : " "))];
}

/** A line break after `return` would end the statement, so a body on its own line gets parentheses. */
function closeReturn(text: string, start: number, end: number): Edit[] {
  const startsOnNextLine = /^[ \t]*(\/[/*]|\r?\n)/.test(text.slice(start, end));
  return startsOnNextLine ? [insert(start, " ("), insert(end, "); }")] : [insert(end, "; }")];
}
