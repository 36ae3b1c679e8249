import type ts from "typescript";
import { PIPES, STEPPED_TYPES } from "../apis/conventions.js";
import { PLAIN_STREAMS } from "../apis/types.js";
import { annotationOf } from "../kinds/from-annotation.js";
import { isIterableType } from "../kinds/from-type.js";
import { type Kind, mayBeOneShot } from "../kinds/kind.js";
import type { Module } from "../program/module.js";
import type { Types } from "../program/types.js";
import { pathOf } from "../syntax/keys.js";
import { type CallNode, type Node, type NodeOf, isFunction } from "../syntax/nodes.js";

type Declared = NodeOf<"TSDeclareFunction" | "TSFunctionType" | "FunctionDeclaration">;

/** Members of a union that show it to stand for any kind of value, and not for something to read. */
const WRITTEN_DATA = /^TS(Number|Boolean|Object)Keyword$/;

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

/** Whether the callee's declared types say that it traverses an argument, or what lies at `keys` inside it. */
export function declaresTraversal(
  module: Module,
  call: CallNode,
  index: number,
  keys: readonly string[],
): boolean {
  const { types, annotations } = module;
  if (types) {
    const whole = parameterType(types, call, index);
    const parts = keys.reduce(
      (outer, key) => outer.flatMap((type) => types.partsOf(type, key)),
      whole ? [whole] : [],
    );
    const isTest = () => types.typeAt(call) === types.checker.getBooleanType();
    return parts.some((type) => isRead(types, type, isTest));
  }
  const signature = writtenSignature(module, call.callee);
  const parameter = signature?.params[index];
  if (!parameter || signature.returnType?.typeAnnotation.type === "TSTypePredicate") return false;
  const type = keys.reduce((outer, key) => annotations.part(outer, key), annotationOf(parameter));
  return (
    type !== undefined &&
    isWrittenAsRead(module, type, signature.returnType?.typeAnnotation.type === "TSBooleanKeyword")
  );
}

/** A function that answers at once, with a boolean, a number or a text, cannot have waited for any item. */
export function answersAtOnce(module: Module, call: CallNode): boolean {
  const { types } = module;
  if (!types) {
    const written = writtenSignature(module, call.callee)?.returnType?.typeAnnotation;
    return /^TS(Boolean|Number|String)Keyword$/.test(written?.type ?? "");
  }
  const result = types.typeAt(call)?.getNonNullableType();
  const { checker } = types;
  return [checker.getBooleanType(), checker.getNumberType(), checker.getStringType()].some(
    (type) => type === result,
  );
}

function isWrittenAsRead(module: Module, type: Node, isTest: boolean): boolean {
  const members = module.annotations.alternatives(type);
  const isData = (member: Node) =>
    WRITTEN_DATA.test(member.type) ||
    (member.type === "TSTypeLiteral" && member.members.some(({ type }) => type === "TSIndexSignature")) ||
    (member.type === "TSTypeReference" && pathOf(member.typeName) === "Record");
  const isOther = (member: Node) =>
    !/^TS(Null|Undefined)Keyword$/.test(member.type) && !mayBeOneShot(module.annotations.kind(member));
  return members.some((member) => {
    const name = member.type === "TSTypeReference" ? module.textOf(member.typeName).split(".").at(-1) : "";
    return isAskedForToRead(module.annotations.kind(member), name ?? "", () =>
      members.some(isTest ? isOther : isData),
    );
  });
}

function isAskedForToRead(kind: Kind, name: string, isAmongData: () => boolean): boolean {
  // A request or a socket is passed around for its other members.
  if (kind.stream) return PLAIN_STREAMS.has(name);
  return mayBeOneShot(kind) && !STEPPED_TYPES.test(name) && !isAmongData();
}

function parameterType(types: Types, call: CallNode, index: number): ts.Type | undefined {
  const { checker } = types;
  const signature = types.signatureOf(call);
  if (!signature || checker.getTypePredicateOfSignature(signature)) return undefined;

  // `pipe(source, step)` declares a bare type parameter, and hands it to the first step.
  const [, step] = call.arguments;
  if (index === 0 && step && PIPES.test(pathOf(call.callee) ?? "")) {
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

/** A callee that `isTest`, and takes a union, asks which of its members it was given. */
function isRead(types: Types, type: ts.Type, isTest = () => false): boolean {
  const { checker } = types;
  const members = type.isUnion() ? type.types : [type];
  const primitives = [checker.getNumberType(), checker.getTrueType()];
  const isData = (member: ts.Type) =>
    primitives.some(({ flags }) => member.flags === flags) ||
    (!isIterableType(member) &&
      (member.getStringIndexType() !== undefined || checker.typeToString(member) === "object"));
  const isOther = (member: ts.Type) =>
    member.getNonNullableType() === member && !mayBeOneShot(types.kinds.of(member));
  return members.some((member) => {
    const name = (member.getConstraint() ?? member).getSymbol()?.name ?? "";
    return isAskedForToRead(
      types.kinds.of(member),
      name,
      () => members.some(isData) || (members.some(isOther) && isTest()),
    );
  });
}
