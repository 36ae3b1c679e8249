import { keyOf, pathOf } from "./keys.js";
import { type Node, unwrap } from "./nodes.js";

/** The part of ESLint's scope analysis that espree and typescript-eslint agree on. */
export interface Scope {
  readonly type: string;
  readonly block: Node;
  readonly variableScope: Scope;
  readonly variables: readonly Variable[];
  readonly references: readonly Reference[];
  readonly through: readonly Reference[];
}

export interface Variable {
  readonly name: string;
  readonly scope: Scope;
  readonly identifiers: readonly Node[];
  readonly references: readonly Reference[];
  readonly defs: readonly { readonly type: string; readonly node: Node; readonly name: Node }[];
}

export interface Reference {
  readonly identifier: Node;
  readonly resolved: Variable | null;

  isWrite(): boolean;
}

/** A callee's name as its author knows it: `text` of `stream/consumers`, or the global `Array.from`. */
export interface Origin {
  /** The module it is imported from, without `node:`; empty for a global. */
  readonly from: string;
  readonly name: string;
}

export class Scopes {
  readonly all: readonly Scope[];
  readonly #variables = new Map<Node, Variable>();
  readonly #byBlock = new Map<Node, Scope>();
  readonly #reassigned = new Set<Variable>();

  constructor(all: readonly Scope[]) {
    this.all = all;
    for (const scope of all) {
      this.#byBlock.set(scope.block, scope);
      for (const variable of scope.variables) {
        // A class's name is declared outside it and again inside; the outer one comes first.
        for (const id of variable.identifiers)
          if (!this.#variables.has(id)) this.#variables.set(id, variable);
      }
      for (const reference of scope.references) {
        const variable = reference.resolved;
        if (!variable?.defs.length) continue;
        const [name = reference.identifier] = variable.identifiers;
        this.#variables.set(reference.identifier, this.#variables.get(name) ?? variable);
        if (reference.isWrite() && reference.identifier !== name) this.#reassigned.add(variable);
      }
    }
  }

  /** `undefined` for a global. */
  variableOf(identifier: Node): Variable | undefined {
    return this.#variables.get(identifier);
  }

  isReassigned(variable: Variable): boolean {
    return this.#reassigned.has(variable);
  }

  /** The references from inside a function or class to variables outside it. */
  captures(block: Node): readonly Reference[] {
    return this.#byBlock.get(block)?.through ?? [];
  }

  originOf(callee: Node): Origin | undefined {
    const node = unwrap(callee);
    if (node.type === "MemberExpression") {
      const object = this.originOf(node.object);
      return object && { from: object.from, name: [object.name, keyOf(node)].filter(Boolean).join(".") };
    }
    if (node.type === "CallExpression") {
      const [source] = node.arguments;
      const required = pathOf(node.callee) === "require" && source?.type === "Literal";
      return required ? imported(String(source.value), "") : undefined;
    }
    if (node.type !== "Identifier") return undefined;

    const definition = this.variableOf(node)?.defs[0];
    if (!definition) return { from: "", name: node.name };
    const { node: declaration, name: id } = definition;
    if (declaration.parent?.type === "ImportDeclaration") {
      const name = declaration.type === "ImportSpecifier" ? pathOf(declaration.imported) : "";
      return imported(declaration.parent.source.value, name ?? "");
    }
    if (declaration.type !== "VariableDeclarator" || declaration.init?.type !== "CallExpression")
      return undefined;
    const required = this.originOf(declaration.init);
    return required && { ...required, name: (id.parent && keyOf(id.parent)) ?? "" };
  }
}

function imported(source: string, name: string): Origin {
  return { from: source.replace(/^node:/, ""), name };
}
