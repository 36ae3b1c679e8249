import type ts from "typescript";
import { isComponentFile } from "../apis/frameworks.js";
import { Annotations } from "../kinds/from-annotation.js";
import { keyOf, methodKeyOf } from "../syntax/keys.js";
import type { ClassNode, FunctionNode, Node } from "../syntax/nodes.js";
import { ancestorsOf, isClass, isFunction, unwrap } from "../syntax/nodes.js";
import { type Scope, Scopes } from "../syntax/scopes.js";
import { type Services, Types } from "./types.js";

export interface Parsed {
  readonly ast: Node;
  readonly scopeManager: { readonly scopes: readonly Scope[] };
  readonly services?: Partial<Services>;
  readonly visitorKeys?: Record<string, readonly string[] | undefined>;
}

export interface Parser {
  parseForESLint?(text: string, options: object): Parsed;
}

export interface Definition {
  readonly module: Module;
  readonly node: FunctionNode | ClassNode;
}

/** A longer function is judged by its signature. Every caller would pay for reading it, and rarely gain. */
const MAX_CALLEE_LENGTH = 5000;

/** A file's syntax tree is only good for the program that it was bound in. */
const parsedFiles = new WeakMap<ts.Program, Map<string, Module | undefined>>();

/** What the files of one run are read with. */
export interface Environment {
  /** The parser for the program's other files. It is asked for only when one of them is needed. */
  readonly parser: () => Parser | undefined;
  readonly oneShotTypes: readonly string[];
}

export interface File {
  readonly fileName: string;
  readonly text: string;
}

const byRoot = new WeakMap<Node, Module>();

/** The file that a node is in. */
export function moduleOf(node: Node): Module | undefined {
  return byRoot.get(ancestorsOf(node).at(-1) ?? node);
}

/** One source file: the one being linted, or one that holds a callee's body. */
export class Module {
  readonly ast: Node;
  readonly fileName: string;
  readonly text: string;
  readonly scopes: Scopes;
  readonly annotations: Annotations;
  readonly types: Types | undefined;
  readonly #definitions = new Map<Node, Definition | undefined>();
  readonly #environment: Environment;

  constructor(parsed: Parsed, { fileName, text }: File, environment: Environment) {
    const { oneShotTypes } = environment;
    this.fileName = fileName;
    this.ast = parsed.ast;
    this.text = text;
    this.scopes = new Scopes(parsed.scopeManager.scopes);
    this.annotations = new Annotations(this.scopes, text, oneShotTypes);
    this.types = parsed.services?.program ? new Types(parsed.services as Services, oneShotTypes) : undefined;
    this.#environment = environment;
    byRoot.set(this.ast, this);
  }

  textOf(node: Node): string {
    return this.text.slice(...node.range);
  }

  /** The function or class that a callee names, if the program has its body. */
  definitionOf(callee: Node): Definition | undefined {
    if (!this.#definitions.has(callee)) this.#definitions.set(callee, this.#findDefinition(callee));
    return this.#definitions.get(callee);
  }

  /** The method behind an interface's, if this file and the interface's have only one that implements it. */
  implementationOf(callee: Node): Definition | undefined {
    const [declaration] = this.types?.declarationsOf(callee) ?? [];
    const key = keyOf(callee);
    if (!declaration || !key || declaration.getSourceFile().isDeclarationFile) return undefined;
    const found = [...new Set([this, this.#load(declaration.getSourceFile()) ?? this])].flatMap((module) =>
      module.scopes.all.flatMap(({ type, block: node }) => {
        const holder =
          type === "function" && isFunction(node) && methodKeyOf(node) === key && node.parent.parent;
        const interfaces = holder ? (module.types?.interfacesOf(holder) ?? []) : [];
        const fits = interfaces.some((it) => it?.getProperty(key)?.declarations?.includes(declaration));
        return fits && isFunction(node) ? { module, node } : [];
      }),
    );
    return found.length === 1 ? found[0] : undefined;
  }

  #findDefinition(callee: Node): Definition | undefined {
    for (const declaration of this.types?.declarationsOf(unwrap(callee)) ?? []) {
      const { body, initializer, members } = declaration as Partial<
        Record<"body" | "initializer" | "members", ts.Node>
      >;
      const file = declaration.getSourceFile();
      const written = body ?? members ?? (initializer && "body" in initializer);
      // A parameter's default is only one of the functions that it may hold.
      if (!written || file.isDeclarationFile || "parameters" in declaration.parent) continue;

      if (!members && declaration.getWidth() > MAX_CALLEE_LENGTH) continue;

      const module = this.#load(file);
      const found = module?.types?.services.tsNodeToESTreeNodeMap.get(initializer ?? declaration);
      const node = found && valueOf(found);
      if (module && (isFunction(node) || isClass(node))) return { module, node };
    }
    return undefined;
  }

  /** Has the user's own parser convert a file of the same program, so one analysis serves every file. */
  #load(file: ts.SourceFile): Module | undefined {
    const services = this.types?.services;
    if (!services || services.esTreeNodeToTSNodeMap.get(this.ast) === file) return this;
    // The compiler sees a component as a script that its parser made up, which cannot be converted back.
    if (isComponentFile(file.fileName)) return file.fileName === this.fileName ? this : undefined;
    const { program } = services;
    const files = parsedFiles.get(program) ?? new Map<string, Module | undefined>();
    parsedFiles.set(program, files);

    const key = [file.fileName, ...this.#environment.oneShotTypes].join("\0");
    if (!files.has(key)) files.set(key, this.#parse(file, program));
    return files.get(key);
  }

  #parse(file: ts.SourceFile, program: ts.Program): Module | undefined {
    const options = {
      filePath: file.fileName,
      programs: [program],
      tsconfigRootDir: program.getCurrentDirectory(),
      sourceType: "module",
      lib: [],
    };
    let parsed: Parsed | undefined;
    try {
      parsed = this.#environment.parser()?.parseForESLint?.(file.text, options);
    } catch {
      // A syntax error there is that file's report. Its functions are then judged by their signatures.
    }
    if (!parsed?.services?.program) return undefined;
    linkParents(parsed.ast, parsed.visitorKeys ?? {});
    return new Module(parsed, file, this.#environment);
  }
}

function valueOf(node: Node): Node | null {
  switch (node.type) {
    case "ExportDefaultDeclaration":
    case "ExportNamedDeclaration":
      return node.declaration;
    case "MethodDefinition":
    case "Property":
      return node.kind === "get" ? null : node.value;
    default:
      return node;
  }
}

/** ESLint does this for the file that it lints. */
function linkParents(root: Node, keys: NonNullable<Parsed["visitorKeys"]>): void {
  const nodes = [root];
  for (const node of nodes) {
    for (const key of keys[node.type] ?? []) {
      const held = node[key as keyof Node] as unknown as Node | null | (Node | null)[];
      for (const child of Array.isArray(held) ? held : [held]) {
        if (!child) continue;
        child.parent = node;
        nodes.push(child);
      }
    }
  }
}
