import type ts from "typescript";
import { MESSAGE_NAMES } from "../apis/conventions.js";
import { ANY_BODY_MARK, INCOMING_MARK, SIZE_MARKS, STREAM_MARKS, kindOfName } from "../apis/types.js";
import { isRefillable, kindOfMessage, kindOfPackageClass, returnsItself } from "./from-declaration.js";
import { type Kind, INCOMING, MANY, STREAM, UNKNOWN, kindOfUnion, mayBeOneShot } from "./kind.js";

/** `ts.SymbolFlags.Property`. */
const PROPERTY = 4;

const shared = new WeakMap<ts.TypeChecker, TypeKinds>();

/** The compiler names a well-known symbol's property `__@iterator@<id>`. */
function symbolProperty(type: ts.Type, name: string): ts.Symbol | undefined {
  const prefix = `__@${name}@`;
  return type.getProperties().find(({ escapedName }) => (escapedName as string).startsWith(prefix));
}

export function isIterableType(type: ts.Type): boolean {
  return (symbolProperty(type, "iterator") ?? symbolProperty(type, "asyncIterator")) !== undefined;
}

/**
 * Classifies types through methods of the user's own checker. Nothing is imported from `typescript`,
 * whose flags differ between versions and which plain JavaScript projects do not have.
 */
export class TypeKinds {
  readonly #checker: ts.TypeChecker;
  readonly #oneShotTypes: readonly string[];
  readonly #known = new WeakMap<ts.Type, Kind>();
  readonly #holders = new WeakMap<ts.Type | ts.Node, boolean>();

  /** Files of one program meet the same types, so they share what has been worked out. */
  static for(checker: ts.TypeChecker, oneShotTypes: readonly string[]): TypeKinds {
    const last = shared.get(checker);
    const kinds =
      last && last.#oneShotTypes.join() === oneShotTypes.join() ? last : new TypeKinds(checker, oneShotTypes);
    shared.set(checker, kinds);
    return kinds;
  }

  private constructor(checker: ts.TypeChecker, oneShotTypes: readonly string[]) {
    this.#checker = checker;
    this.#oneShotTypes = oneShotTypes;
  }

  of(type: ts.Type): Kind {
    let kind = this.#known.get(type);
    if (!kind) {
      this.#known.set(type, UNKNOWN);
      this.#known.set(type, (kind = this.#classify(type)));
    }
    return kind;
  }

  mayHoldOneShot(type: ts.Type): boolean {
    return this.#remembered(type, () => {
      const object = type.getNonNullableType();
      const item = object.getNumberIndexType();
      if (item) return mayBeOneShot(this.of(item));
      // A field's declared type is enough, and saves instantiating every field of every generic class.
      return object
        .getProperties()
        .some(
          ({ name, flags, valueDeclaration: field }) =>
            (flags & PROPERTY || MESSAGE_NAMES.test(name)) &&
            field &&
            this.#remembered(field, () => mayBeOneShot(this.of(this.#checker.getTypeAtLocation(field)))),
        );
    });
  }

  #remembered(key: ts.Type | ts.Node, answer: () => boolean): boolean {
    const known = this.#holders.get(key) ?? answer();
    this.#holders.set(key, known);
    return known;
  }

  #classify(type: ts.Type): Kind {
    const checker = this.#checker;
    const alias = type.aliasSymbol?.name;
    const listed = alias !== undefined && this.#oneShotTypes.includes(alias);
    if (!listed && type.isUnion()) {
      if (type.types.some((member) => member.getSymbol()?.name === ANY_BODY_MARK)) return UNKNOWN;
      const nothing = [checker.getUndefinedType(), checker.getNullType()];
      const isNothing = (member: ts.Type) => nothing.some(({ flags }) => member.flags === flags);
      return kindOfUnion(type.types.map((member) => (isNothing(member) ? undefined : this.of(member))));
    }
    if (type.isStringLiteral() || type === checker.getStringType()) return MANY;
    const constraint = checker.getBaseConstraintOfType(type);
    if (constraint && constraint !== type) return this.of(constraint);

    const name = type.getSymbol()?.name ?? "";
    const declared = kindOfMessage(type) ?? kindOfPackageClass(type);
    if (declared && !listed && !this.#oneShotTypes.includes(name)) return declared;
    const byName = kindOfName(name, []);
    if (byName?.passes === "many" && !this.#oneShotTypes.includes(name)) return byName;

    const sync = symbolProperty(type, "iterator");
    const method = sync ?? symbolProperty(type, "asyncIterator");
    const async = !sync && !!method;
    if (listed || this.#oneShotTypes.includes(name)) return { passes: "one", async };
    // A user's own `Generator` or `Readable` (a store, in Svelte) is not the built-in one.
    if (byName && (method || this.#steps(type) || type.getProperty("getReader"))) return byName;
    if (!method) return UNKNOWN;

    const brand = this.#propertyType(type, "~passes");
    if (brand?.isStringLiteral()) return brand.value === "one" ? { passes: "one", async } : MANY;
    if (type.isIntersection()) return this.#ofIntersection(type);
    if (this.#steps(type) && returnsItself(method)) {
      return isRefillable(type) ? UNKNOWN : { passes: "one", async, resumable: !type.getProperty("return") };
    }
    const streams = STREAM_MARKS.some((key) => type.getProperty(key));
    if (streams && type.getProperty(INCOMING_MARK)) return INCOMING;
    if (async)
      return streams && method.valueDeclaration?.getSourceFile().isDeclarationFile ? STREAM : UNKNOWN;
    return SIZE_MARKS.some((key) => type.getProperty(key)) ? MANY : UNKNOWN;
  }

  /** `Iterable<T> & { length: number }` says more than `Iterable<T>`, so it is not left unproven. */
  #ofIntersection(type: ts.IntersectionType): Kind {
    const kinds = type.types.map((member) => this.of(member));
    const having = (passes: Kind["passes"]) => kinds.find((kind) => kind.passes === passes);
    const sized = SIZE_MARKS.some((key) => type.getProperty(key));
    return having("many") ?? having("one") ?? (sized ? MANY : having("unproven")) ?? UNKNOWN;
  }

  /** Whether `next()` gives an iterator result, and not a next page or node. */
  #steps(type: ts.Type): boolean {
    const [signature] = this.#propertyType(type, "next")?.getCallSignatures() ?? [];
    const result = signature && this.#checker.getAwaitedType(signature.getReturnType());
    return result?.getProperty("done") !== undefined;
  }

  #propertyType(type: ts.Type, name: string): ts.Type | undefined {
    const property = type.getProperty(name);
    return property && this.#checker.getTypeOfSymbol(property);
  }
}
