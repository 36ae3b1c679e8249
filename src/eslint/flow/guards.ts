import { COLLECTION_TESTS, ONE_SHOT_TESTS } from "../apis/conventions.js";
import { BODILESS } from "../apis/methods.js";
import { SIZE_MARKS, STREAM_MARKS, safeOutcomeOfInstanceof } from "../apis/types.js";
import { writtenSignature } from "../calls/signatures.js";
import { annotationOf } from "../kinds/from-annotation.js";
import type { Module } from "../program/module.js";
import { keyOf, pathOf } from "../syntax/keys.js";
import { type Node, type NodeOf, unwrap } from "../syntax/nodes.js";

export interface Guard {
  readonly subject: Node;
  /** The outcome that shows the subject to be safe to traverse again. */
  readonly when: boolean;
}

/** Recognises the tests that tell a collection from a one-shot, with no help from types. */
export function collectionTest(module: Module, test: Node): Guard | undefined {
  const guard = recogniseTest(module, test);
  // Its subject is evaluated again to be narrowed, which must have no effect.
  return guard && pathOf(guard.subject) ? guard : undefined;
}

function recogniseTest(module: Module, test: Node): Guard | undefined {
  const { scopes, annotations } = module;
  if (test.type === "BinaryExpression") return recogniseOperator(test);
  if (test.type !== "CallExpression" || !test.arguments[0]) return undefined;
  const name = scopes.originOf(test.callee)?.name || (pathOf(test.callee) ?? "");
  if (ONE_SHOT_TESTS.test(name)) return { subject: test.arguments[0], when: false };
  const written = writtenSignature(module, test.callee)?.returnType?.typeAnnotation;
  const narrows =
    written?.type === "TSTypePredicate" && annotations.kind(annotationOf(written)).passes === "many";
  return narrows || COLLECTION_TESTS.test(name) ? { subject: test.arguments[0], when: true } : undefined;
}

function recogniseOperator({ left, operator, right }: NodeOf<"BinaryExpression">): Guard | undefined {
  if (operator === "instanceof") {
    const when = safeOutcomeOfInstanceof(pathOf(right)?.split(".").at(-1) ?? "");
    return when === undefined ? undefined : { subject: left, when };
  }
  if (operator === "in") {
    const key = left.type === "Literal" ? String(left.value) : "";
    if (key === "next" || STREAM_MARKS.includes(key)) return { subject: right, when: false };
    return SIZE_MARKS.includes(key) ? { subject: right, when: true } : undefined;
  }
  if (!/^[=!]=/.test(operator)) return undefined;

  const equal = operator.startsWith("=");
  for (const [a, b] of [
    [unwrap(left), unwrap(right)],
    [unwrap(right), unwrap(left)],
  ] as const) {
    if (a.type === "UnaryExpression" && a.operator === "typeof" && b.type === "Literal") {
      const operand = unwrap(a.argument);
      if (b.value === "string") return { subject: operand, when: equal };
      const isMark = ["next", ...STREAM_MARKS].includes(keyOf(operand) ?? "");
      if (b.value === "function" && operand.type === "MemberExpression" && isMark)
        return { subject: operand.object, when: !equal };
    }
    const opened = a.type === "CallExpression" ? unwrap(a.callee) : undefined;
    if (opened?.type === "MemberExpression" && keyOf(opened) === "Symbol.iterator") {
      return { subject: opened.object, when: !equal };
    }
  }
  return undefined;
}

/**
 * The test behind `const isList = Array.isArray(xs)`, if it must still come out the same. Else `test`. To rule a
 * pass out, it is enough that it most likely does, so then any property is taken to last.
 */
export function namedCondition(module: Module, test: Node, isRetesting = false): Node {
  const { scopes } = module;
  const variable = scopes.variableOf(test);
  const declaration = variable && !scopes.isReassigned(variable) ? variable.defs[0]?.node : undefined;
  const init =
    declaration?.type === "VariableDeclarator" && declaration.id.type === "Identifier" && declaration.init;
  if (!init || init.range[1] > test.range[0]) return test;
  const [inner = init] =
    init.type === "CallExpression" && pathOf(init.callee) === "Boolean" ? init.arguments : [];
  return isSteady(module, inner, (key) => isRetesting || BODILESS.has(key)) ? unwrap(inner) : test;
}

/** Whether a test has no effect, and reads only constants and those of their properties that `lasts` accepts. */
export function isSteady(module: Module, test: Node, lasts: (key: string) => boolean): boolean {
  const node = unwrap(test);
  const holds = (part: Node) => isSteady(module, part, lasts);
  if (node.type === "UnaryExpression") return holds(node.argument);
  if (node.type === "LogicalExpression" || node.type === "BinaryExpression")
    return holds(node.left) && holds(node.right);
  if (node.type === "MemberExpression")
    return lasts(keyOf(node) ?? "") && pathOf(node) !== undefined && holds(node.object);
  const name = module.scopes.variableOf(collectionTest(module, node)?.subject ?? node);
  return name ? !module.scopes.isReassigned(name) : node.type === "Literal" || node.type === "Identifier";
}
