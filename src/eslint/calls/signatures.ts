import type ts from "typescript";
import { annotationOf } from "../kinds/from-annotation.js";
import { isFragile } from "../kinds/kind.js";
import type { Module } from "../program/module.js";
import type { Types } from "../program/types.js";
import { pathOf } from "../syntax/keys.js";
import { type CallNode, type Node, type NodeOf, isFunction } from "../syntax/nodes.js";

type Declared = NodeOf<"TSDeclareFunction" | "TSFunctionType" | "FunctionDeclaration">;

/** Types that a callee asks for in order to step them. */
const STEPPED = /^(Async)?Iterator\b|Peek|Seek|Cursor/;

/** The written signature of a callee declared in the same file. */
export function writtenSignature(
  { scopes }: Module,
  callee: Node,
): Pick<Declared, "params" | "returnType"> | undefined {
  const definition = scopes.variableOf(callee)?.defs[0];
  if (!definition) return undefined;
  const { type, node, name } = definition;
  const written = annotationOf(name) ?? (node.type === "VariableDeclarator" ? node.init : node);
  if (written?.type === "TSFunctionType") return written;
  return type !== "Parameter" && (written?.type === "TSDeclareFunction" || isFunction(written))
    ? written
    : undefined;
}

/** Whether the callee's declared types say that it traverses an argument, or that argument's property. */
export function declaresTraversal(module: Module, call: CallNode, index: number, key?: string): boolean {
  const { types, annotations } = module;
  if (types) {
    const type = parameterType(types, call, index)?.getNonNullableType();
    const property = key === undefined ? undefined : type?.getProperty(key);
    const target = key === undefined ? type : property && types.checker.getTypeOfSymbol(property);
    return target !== undefined && isRead(types, target);
  }
  const signature = writtenSignature(module, call.callee);
  const parameter = signature?.params[index];
  if (!parameter || signature.returnType?.typeAnnotation.type === "TSTypePredicate") return false;
  const written = annotationOf(parameter);
  const type = key === undefined ? written : annotations.members(written).get(key);
  return type !== undefined && isFragile(annotations.kind(type)) && !STEPPED.test(module.textOf(type));
}

function parameterType(types: Types, call: CallNode, index: number): ts.Type | undefined {
  const { checker } = types;
  const signature = types.signatureOf(call);
  if (!signature || checker.getTypePredicateOfSignature(signature)) return undefined;

  // `pipe(source, step)` declares a bare type parameter, and hands it to the first step.
  const [, step] = call.arguments;
  if (index === 0 && step && /(^|\.)pipe$/.test(pathOf(call.callee) ?? "")) {
    const [stage] = types.typeAt(step)?.getCallSignatures() ?? [];
    if (stage?.parameters[0]) return checker.getTypeOfSymbol(stage.parameters[0]);
  }

  const declaration = signature.declaration as ts.SignatureDeclaration | undefined;
  const parameters = declaration?.parameters.filter(({ name }) => name?.getText() !== "this") ?? [];
  const parameter = parameters[Math.min(index, parameters.length - 1)];
  if (!parameter || (index >= parameters.length && !parameter.dotDotDotToken)) return undefined;

  const written = checker.getTypeAtLocation(parameter);
  const item = (parameter.dotDotDotToken && written.getNumberIndexType()) ?? written;
  if (item && isRead(types, item)) return item;

  // A currying wrapper's call signature has only the wrapper's type parameters, filled in from the
  // wrapped function. A container's (`push(item: T)`) and a setter's say nothing about reading.
  const isOwn = declaration?.typeParameters?.some((own) => checker.getTypeAtLocation(own) === item);
  const isWrapper = !isOwn && !declaration?.name && signature.getReturnType() !== checker.getVoidType();
  return isWrapper && call.type === "CallExpression" ? signature.getTypeParameterAtPosition(index) : item;
}

function isRead(types: Types, type: ts.Type): boolean {
  if (type.isUnion()) return type.types.some((member) => isRead(types, member));
  const kind = types.kinds.of(type);
  const name = (type.getConstraint() ?? type).getSymbol()?.name ?? "";
  // A request or a socket is passed around for its other members.
  if (kind.stream) return /^Read(able|ableStream|Stream)$/.test(name);
  return isFragile(kind) && !STEPPED.test(name);
}
