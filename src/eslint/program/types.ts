import type ts from "typescript";
import { TypeKinds, isIterableType } from "../kinds/from-type.js";
import { type Kind, UNKNOWN, isFragile } from "../kinds/kind.js";
import type { Node } from "../syntax/nodes.js";

export interface Services {
  readonly program: ts.Program;
  readonly esTreeNodeToTSNodeMap: { get(node: Node): ts.Node | undefined };
  readonly tsNodeToESTreeNodeMap: { get(node: ts.Node): Node | undefined };
}

/** `ts.SymbolFlags`, which unlike the type flags have kept their values in every version. */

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

  kindAt(node: Node): Kind {
    const type = this.typeAt(node);
    return type ? this.kinds.of(type) : UNKNOWN;
  }

  /** Whether the value is an object with an iterable or an iterator among its fields or items. */
  hasFragileMember(node: Node): boolean {
    const type = this.typeAt(node);
    return type !== undefined && this.kinds.hasFragileMember(type);
  }

  /** Whether a call's result can be a source, hold one, or be a function that gives one. */
  mayCarrySource(call: Node): boolean {
    const type = this.typeAt(call);
    const result = type && (this.checker.getAwaitedType(type) ?? type);
    if (!result) return false;
    const isOpen = result === this.checker.getAnyType() || (type?.getSymbol()?.flags ?? 0) & TYPE_PARAMETER;
    if (isOpen || isFragile(this.kinds.of(result))) return true;
    const isIterable = this.kinds.of(result).passes === "unknown" && isIterableType(result);
    return isIterable || result.getCallSignatures().length > 0 || this.hasFragileMember(call);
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

  signatureOf(call: Node): ts.Signature | undefined {
    const original = this.services.esTreeNodeToTSNodeMap.get(call);
    return original && this.checker.getResolvedSignature(original as ts.CallExpression);
  }

  #symbolAt(node: Node): ts.Symbol | undefined {
    const original = this.services.esTreeNodeToTSNodeMap.get(node);
    return original && this.checker.getSymbolAtLocation(original);
  }
}
