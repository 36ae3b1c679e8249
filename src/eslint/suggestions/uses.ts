import { knownCallee } from "../apis/functions.js";
import { writtenSignature } from "../calls/signatures.js";
import { annotationOf } from "../kinds/from-annotation.js";
import type { Module } from "../program/module.js";
import { keyOf, membersOf, pathOf } from "../syntax/keys.js";
import { type Node, descendants, enclosing, isClass } from "../syntax/nodes.js";
import type { Variable } from "../syntax/scopes.js";
import { isTemplateList } from "../syntax/templates.js";

/** Whether any iterable would do in the place of `use`, so that an edit leaves it compiling. */
export function takesAnyIterable(module: Module, use: Node): boolean {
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
      const known = origin?.from === "" ? knownCallee(origin) : undefined;
      if (known?.chains || (index === 0 && (known?.reads ?? known?.adapts))) return true;
      if (!types) {
        const parameter = writtenSignature(module, user.callee)?.params[index];
        return annotations.kind(parameter && annotationOf(parameter)).passes === "unproven";
      }
      const expected = types.expectedAt(use);
      return expected !== undefined && types.kinds.of(expected).passes === "unproven";
    }
    default:
      return isTemplateList(use);
  }
}

/** Every read of the variable or field that a value was stored in, if this file shows them all. */
export function usesOf(module: Module, target: Node): Node[] | undefined {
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
  return readsOf(variable);
}

export function readsOf({ references, identifiers }: Variable): Node[] {
  return references.flatMap((use) =>
    use.isWrite() || identifiers.includes(use.identifier) ? [] : [use.identifier],
  );
}

/** Whether an array would do in the place of an async source. */
export function takesArrayForAsync(module: Module, use: Node): boolean {
  const user = use.parent;
  if (user?.type === "ForOfStatement" || (user?.type === "YieldExpression" && user.delegate)) return true;
  if (user?.type === "CallExpression" && pathOf(user.callee) === "Array.fromAsync") return true;
  const expected = module.types?.expectedAt(use);
  const kind = expected && module.types?.kinds.of(expected);
  return kind?.passes === "unproven" && (!kind.async || kind.syncOrAsync === true);
}
