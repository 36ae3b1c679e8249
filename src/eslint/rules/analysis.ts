import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { isAbsolute, join, relative } from "node:path";
import { analyse } from "../analyse.js";
import { isComponentFile } from "../apis/frameworks.js";
import type { Finding } from "../machine/findings.js";
import { type Options, type Settings, resolveOptions } from "../options.js";
import { type Parsed, type Parser, Module, moduleOf } from "../program/module.js";
import type { Node } from "../syntax/nodes.js";

interface SourceCode extends Omit<Parsed, "services"> {
  readonly text: string;
  readonly parserServices?: Parsed["services"];
}

/** The part of a rule's context that ESLint 9, ESLint 10 and oxlint share. */
export interface RuleContext {
  readonly cwd: string;
  readonly filename: string;
  readonly sourceCode: SourceCode;
  readonly options: readonly (Options | undefined)[];
  readonly settings: { readonly reiterable?: unknown };
  readonly languageOptions: {
    readonly parser?: Parser;
    readonly parserOptions?: { readonly parser?: string | Parser | Record<string, string | Parser> };
  };
  report(report: { loc: Node["loc"]; messageId: string; data: object; suggest?: object }): void;
}

/** The findings in one linted file, and what a rule needs in order to word them. */
export class Analysis {
  readonly module: Module;
  readonly findings: readonly Finding[];
  readonly #settings: Settings;
  readonly #cwd: string;

  constructor(context: RuleContext, settings: Settings) {
    const { ast, scopeManager, parserServices: services, text } = context.sourceCode;
    const environment = { parser: () => scriptParser(context), oneShotTypes: settings.oneShotTypes };
    this.module = new Module(
      { ast, scopeManager, services },
      { fileName: context.filename, text },
      environment,
    );
    this.#settings = settings;
    this.#cwd = context.cwd;
    this.findings = this.findingsIn(this.module);
  }

  /** What linting another file of the program would find. */
  findingsIn(module: Module): readonly Finding[] {
    return remembered(findings, module, this.#settings, () => analyse(module, this.#settings));
  }

  /** The line of a node of the linted file. */
  lineOf(node: Node): number {
    return node.loc.start.line + linesAboveScript(this.module);
  }

  /** `file:line` for a node of any file. */
  locate(node: Node): string {
    const module = moduleOf(node) ?? this.module;
    const { fileName } = module;
    const path = isAbsolute(fileName) ? relative(this.#cwd, fileName) : fileName;
    return `${path.replaceAll("\\", "/")}:${module === this.module ? this.lineOf(node) : node.loc.start.line}`;
  }
}

const analyses = new WeakMap<SourceCode, Map<string, Analysis>>();
const findings = new WeakMap<Module, Map<string, readonly Finding[]>>();

function remembered<Key extends object, T>(
  cache: WeakMap<Key, Map<string, T>>,
  key: Key,
  settings: Settings,
  make: () => T,
): T {
  const bySettings = cache.get(key) ?? new Map<string, T>();
  const name = JSON.stringify(settings);
  const value = bySettings.get(name) ?? make();
  cache.set(key, bySettings.set(name, value));
  return value;
}

/** Rules with the same options share one run over the file. */
export function analysisFor(context: RuleContext): Analysis {
  const settings = resolveOptions(context.settings.reiterable, context.options[0]);
  return remembered(analyses, context.sourceCode, settings, () => new Analysis(context, settings));
}

/** The Vue and Svelte parsers hand scripts to the one in `parserOptions.parser`: a parser, its name, or one for each language. */
function scriptParser({ cwd, languageOptions: { parser, parserOptions } }: RuleContext): Parser | undefined {
  const given = parserOptions?.parser ?? parser;
  const isTable = typeof given === "object" && !("parseForESLint" in given);
  // Anything that is not itself a parser is a table of them.
  const table = isTable ? (given as Record<string, string | Parser>) : undefined;
  const chosen = table ? (table.ts ?? table.typescript) : given;
  return typeof chosen === "string"
    ? (createRequire(join(cwd, "eslint.config.js"))(chosen) as Parser)
    : chosen;
}

/** oxlint gives a plugin only the script of a component, and counts lines from the start of that. */
function linesAboveScript({ fileName, text }: Module): number {
  if (!isComponentFile(fileName) || text.includes("</script>")) return 0;
  try {
    const whole = readFileSync(fileName, "utf8");
    return whole.slice(0, Math.max(0, whole.indexOf(text))).split("\n").length - 1;
  } catch {
    // The text comes from an editor's buffer, and has no file.
    return 0;
  }
}
