import type ts from "typescript";
import type { Origin } from "../apis/functions.js";
import { packageOfFile } from "../apis/packages.js";
import { holderName } from "../kinds/from-declaration.js";
import { TypeKinds, isIterableType } from "../kinds/from-type.js";
import { type Kind, UNKNOWN, kindOfUnion, mayBeOneShot } from "../kinds/kind.js";
import type { Node } from "../syntax/nodes.js";

export interface Services {
  readonly program: ts.Program;
  readonly esTreeNodeToTSNodeMap: { get(node: Node): ts.Node | undefined };
  readonly tsNodeToESTreeNodeMap: { get(node: ts.Node): Node | undefined };
}

/** `ts.SymbolFlags`, which unlike the type flags have kept their values in every version. */
const VARIABLE = 3;
const GETTER = 32768;
const TYPE_PARAMETER = 262144;
const ALIAS = 2097152;

/** The questions that the analysis puts to the compiler about one file. */
export class Types {
  readonly services: Services;
  readonly checker: ts.TypeChecker;
  readonly kinds: TypeKinds;
  readonly #types = new Map<Node, ts.Type | undefined>();

  constructor(services: Services, oneShotTypes: readonly string[]) {
    this.services = services;
    this.checker = services.program.getTypeChecker();
    this.kinds = TypeKinds.for(this.checker, oneShotTypes);
  }

  typeAt(node: Node): ts.Type | undefined {
    if (!this.#types.has(node)) {
      const original = this.services.esTreeNodeToTSNodeMap.get(node);
      this.#types.set(node, original && this.checker.getTypeAtLocation(original));
    }
    return this.#types.get(node);
  }

  /** The type that the place of an expression asks for. */
  expectedAt(node: Node): ts.Type | undefined {
    const original = this.services.esTreeNodeToTSNodeMap.get(node);
    return original && this.checker.getContextualType(original as ts.Expression)?.getNonNullableType();
  }

  /** The types that an object literal or the body of a class has to fit. */
  interfacesOf(holder: Node): (ts.Type | undefined)[] {
    if (holder.type !== "ClassBody") return [this.expectedAt(holder)];
    return (holder.parent.implements ?? []).map((name) => this.typeAt(name));
  }

  kindAt(node: Node): Kind {
    const type = this.typeAt(node);
    return type ? this.kinds.of(type) : UNKNOWN;
  }

  /** The same, but `undefined` for `any`, which is also what a type that is not installed comes to. */
  resolvedKindAt(node: Node): Kind | undefined {
    const type = this.typeAt(node);
    return type && this.isAny(type) ? undefined : this.kindAt(node);
  }

  /** The kind of what awaiting `node` gives. `undefined` if its type says nothing at all. */
  awaitedKindAt(node: Node): Kind | undefined {
    const type = this.typeAt(node);
    const result = type && this.checker.getAwaitedType(type);
    return result && !this.isOpen(result) ? this.kinds.of(result) : undefined;
  }

  mayBePromise(node: Node): boolean {
    const type = this.typeAt(node);
    return type !== undefined && this.checker.getAwaitedType(type) !== type;
  }

  /** Whether the value is an object with an iterable or an iterator among its fields or items. */
  mayHoldOneShot(node: Node): boolean {
    const type = this.typeAt(node);
    return type !== undefined && this.kinds.mayHoldOneShot(type);
  }

  /** Whether a call's result can be a source, hold one, or be a function that gives one. */
  mayCarrySource(call: Node): boolean {
    const type = this.typeAt(call);
    const result = type && (this.checker.getAwaitedType(type) ?? type);
    if (!result) return false;
    if (this.isOpen(result) || mayBeOneShot(this.kinds.of(result))) return true;
    const isIterable = this.kinds.of(result).passes === "unknown" && isIterableType(result);
    return isIterable || result.getCallSignatures().length > 0 || this.mayHoldOneShot(call);
  }

  /** A type that does not resolve is another object than `any`, with the same flags. */
  isAny(type: ts.Type): boolean {
    return type.flags === this.checker.getAnyType().flags;
  }

  /** Whether a type says nothing at all. */
  isOpen(type: ts.Type): boolean {
    // The compiler makes `Awaited<T>` of a type parameter that it is asked to await.
    const isGeneric =
      type.aliasSymbol?.name === "Awaited" || ((type.getSymbol()?.flags ?? 0) & TYPE_PARAMETER) !== 0;
    return isGeneric || this.isAny(type) || type === this.checker.getUnknownType();
  }

  has(node: Node, key: string): boolean {
    return this.typeAt(node)?.getNonNullableType().getProperty(key) !== undefined;
  }

  /** Whether the instances of the class that `node` names have a member. */
  hasOnInstances(node: Node, key: string): boolean {
    const constructors = this.typeAt(node)?.getConstructSignatures() ?? [];
    return constructors.some((signature) => signature.getReturnType().getProperty(key));
  }

  /** The kind of a property, or of an array's items if `key` is an index. */
  kindOfPart(node: Node, key: string): Kind {
    const whole = this.typeAt(node);
    const parts = whole ? this.partsOf(whole, key) : [];
    return kindOfUnion(parts.map((part) => this.kinds.of(part)));
  }

  /** The types that a property or an item has in each member of a union. */
  partsOf(whole: ts.Type, key: string): ts.Type[] {
    if (whole.isUnion()) return whole.types.flatMap((member) => this.partsOf(member, key));
    const property = whole.getProperty(key);
    if (property) return [this.checker.getTypeOfSymbol(property)];
    const item = /^\d/.test(key) && whole.getNumberIndexType();
    return item ? [item] : [];
  }

  /** Whether the project's `lib` has a member of a global, such as `Array.fromAsync`. */
  hasGlobal(name: string, key: string): boolean {
    const symbol = this.checker.resolveName(name, undefined, VARIABLE, false);
    return symbol !== undefined && this.checker.getTypeOfSymbol(symbol).getProperty(key) !== undefined;
  }

  /** The names that the called function has in the package that declares it, the fuller one first. */
  originsOf(call: Node): Origin[] {
    const declaration = this.signatureOf(call)?.declaration;
    const from = declaration && packageOfFile(declaration.getSourceFile().fileName);
    if (!declaration || from === undefined) return [];
    const name = ("name" in declaration && declaration.name?.getText()) || "";
    const holder = holderName(declaration);
    // The platform's methods are not its global functions.
    const names = holder ? [name ? `${holder}.${name}` : holder, ...(from ? [name] : [])] : [name];
    return names.map((name) => ({ from, name }));
  }

  isGetter(member: Node): boolean {
    return ((this.#symbolAt(member)?.flags ?? 0) & GETTER) !== 0;
  }

  /** Where the thing that `node` names is declared, through any imports. */
  declarationsOf(node: Node): readonly ts.Declaration[] {
    const symbol = this.#symbolAt(node);
    const target = symbol && symbol.flags & ALIAS ? this.checker.getAliasedSymbol(symbol) : symbol;
    return target?.declarations ?? [];
  }

  /** Whether the thing that `node` names is declared in a source file, and not only in typings. */
  isInProgram(node: Node): boolean {
    return this.declarationsOf(node).some((declaration) => !declaration.getSourceFile().isDeclarationFile);
  }

  signatureOf(call: Node): ts.Signature | undefined {
    const original = this.services.esTreeNodeToTSNodeMap.get(call);
    return original && this.checker.getResolvedSignature(original as ts.CallExpression);
  }

  #symbolAt(node: Node): ts.Symbol | undefined {
    const original = this.services.esTreeNodeToTSNodeMap.get(node);
    return original && this.checker.getSymbolAtLocation(original);
  }
}
