import { STRICTER_TYPES } from "../apis/types.js";
import { annotationOf } from "../kinds/from-annotation.js";
import { mayBeOneShot } from "../kinds/kind.js";
import type { Module } from "../program/module.js";
import { isPrivate, keyOf, pathOf } from "../syntax/keys.js";
import type { FunctionNode, Node, NodeOf } from "../syntax/nodes.js";
import { ancestorsOf, contains, descendants, enclosing, isFunction } from "../syntax/nodes.js";
import { kindOf } from "../values/cells.js";
import type { Cell } from "../values/value.js";
import { prepend } from "./prepend.js";
import { type Suggestion, importing, suggestion } from "./suggestion.js";

/** The cures for an `Iterable` parameter: ask callers for more, or make do with what they give. */
export function fixParameter(module: Module, cell: Cell): Suggestion[] {
  const { parameter, node } = cell;
  const fn = parameter && enclosing(parameter, isFunction);
  if (!fn || !node) return [];
  return [...redeclare(module, cell, fn), ...rebind(module, cell, node, fn)];
}

/** The members of the type that this file writes for the value. A type that is no union is its only member. */
function writtenMembers(module: Module, { parameter, node, naming }: Cell): Node[] {
  let written = parameter && annotationOf(parameter);
  if (node !== parameter) {
    const key = node?.type === "MemberExpression" ? pathOf(node)?.split(".").at(-1) : naming?.name;
    written = key ? module.annotations.members(written).get(key) : undefined;
  }
  const declaration =
    written?.type === "TSTypeReference" && module.scopes.variableOf(written.typeName)?.defs[0]?.node;
  if (declaration && declaration.type === "TSTypeParameter") written = declaration.constraint;
  if (!written) return [];
  return written.type === "TSUnionType" ? written.types : [written];
}

/** The name of the library's type that can take the place of a written `Iterable<T>`. */
function stricterName(type: Node): string | undefined {
  const isPlain = type.type === "TSTypeReference" && type.typeArguments?.params.length === 1;
  return isPlain ? STRICTER_TYPES.get(pathOf(type.typeName) ?? "") : undefined;
}

/** Whether a function must fit a type that is written elsewhere: an interface, a base class or an overload. */
function hasGivenSignature({ scopes, types }: Module, fn: FunctionNode): boolean {
  const { parent } = fn;
  if (fn.type === "FunctionDeclaration") return ((fn.id && scopes.variableOf(fn.id)?.defs.length) ?? 0) > 1;
  if (parent.type !== "MethodDefinition" && parent.type !== "PropertyDefinition") {
    if (types) return types.expectedAt(fn) !== undefined;
    const holder = ancestorsOf(fn).find(({ type }) => type !== "Property" && type !== "ObjectExpression");
    return holder?.type === "VariableDeclarator"
      ? annotationOf(holder.id) !== undefined
      : holder?.type !== "ExportDefaultDeclaration";
  }
  const key = keyOf(parent) ?? "";
  const { superClass, implements: interfaces = [], body } = parent.parent.parent;
  if (annotationOf(parent) || body.body.filter((member) => keyOf(member) === key).length > 1) return true;
  if (key === "constructor" || isPrivate(parent)) return false;
  const inherits = (base: Node) => !types || types.has(base, key) || types.hasOnInstances(base, key);
  return [...(superClass ? [superClass] : []), ...interfaces].some(inherits);
}

function redeclare(module: Module, cell: Cell, fn: FunctionNode): Suggestion[] {
  const unsafe = writtenMembers(module, cell).filter((type) => mayBeOneShot(module.annotations.kind(type)));
  const edits = unsafe.flatMap((type) => {
    const text = stricterName(type);
    return text && type.type === "TSTypeReference" ? [{ range: type.typeName.range, text }] : [];
  });
  // A member that stayed as it is would still let a one-shot in.
  if (edits.length === 0 || edits.length < unsafe.length) return [];
  const variable = cell.naming && module.scopes.variableOf(cell.naming.target);
  // A reassignment may need the wider type.
  if (hasGivenSignature(module, fn) || (variable && module.scopes.isReassigned(variable))) return [];
  return importing(
    module,
    "declare",
    edits.map(({ text }) => text),
    edits,
  );
}

function rebind(module: Module, cell: Cell, id: Node, fn: FunctionNode): Suggestion[] {
  const { async, syncOrAsync } = kindOf(cell);
  const isParameter = fn.params.some((parameter) => contains(parameter, id));
  // A field declared by the parameter is set before the body runs.
  const isField = descendants(fn, (node) => node !== fn.body).some(
    ({ type }) => type === "TSParameterProperty",
  );
  if (id.type !== "Identifier" || !isParameter || isField || syncOrAsync) return [];
  const guard = guardFor(module, cell, id);
  if (guard === undefined || (guard && async)) return [];

  const wrapper = async ? "toReiterableAsync" : "toReiterable";
  const assign = (value: string) => prepend(module, fn, `${guard}${id.name} = ${value};`);
  const wrap = importing(module, "wrap", wrapper, assign(`${wrapper}(${id.name})`));
  return async ? wrap : [...wrap, suggestion("collect", assign(`[...${id.name}]`))];
}

/** The `if` that leaves a string or a missing value alone. `undefined` if a copy would not fit the type. */
function guardFor(module: Module, cell: Cell, id: NodeOf<"Identifier">): string | undefined {
  const written = cell.annotation ?? annotationOf(id);
  if (!written) {
    const name = module.types?.typeAt(id)?.getSymbol()?.name ?? "";
    return !kindOf(cell).mixed && (!module.types || STRICTER_TYPES.has(name)) ? "" : undefined;
  }
  // A copy is not assignable to a type parameter, to an intersection or to a class.
  const local = written.type === "TSTypeReference" ? module.scopes.variableOf(written.typeName) : undefined;
  if (local?.defs[0]?.node.type === "TSTypeParameter") return undefined;
  const members = module.annotations.alternatives(written);
  const others = members.filter((type) => !stricterName(type));
  if (members.length - others.length !== 1) {
    const name = module.types?.typeAt(id)?.getSymbol()?.name ?? "";
    return STRICTER_TYPES.has(name) ? "" : undefined;
  }
  if (!others.every(({ type }) => /^TS((String|Null|Undefined)Keyword|ArrayType)$/.test(type)))
    return undefined;

  const has = (pattern: RegExp) => others.some(({ type }) => pattern.test(type));
  const tests = [
    ...(id.optional || has(/Null|Undefined/) ? [id.name] : []),
    ...(has(/String/) ? [`typeof ${id.name} !== "string"`] : []),
    ...(has(/Array/) ? [`!Array.isArray(${id.name})`] : []),
  ];
  return tests.length > 0 ? `if (${tests.join(" && ")}) ` : "";
}
