import type { TSESTree } from "@typescript-eslint/utils";
import { analyse } from "../analyse.js";
import { type Options, OPTIONS_SCHEMA, resolveOptions } from "../options.js";
import type { Rule } from "../plugin.js";
import { type Parsed, type Parser, Module } from "../program/module.js";
import { type Suggestion, SUGGESTIONS } from "../suggestions/suggestion.js";
import type { Node } from "../syntax/nodes.js";
import type { Finding } from "../values/machine.js";

export interface Report<Id extends string> {
  readonly node: Node;
  readonly messageId: Id;
  readonly data: Record<string, string | number>;
  readonly suggest?: readonly Suggestion[];
}

interface SourceCode extends Omit<Parsed, "services"> {
  readonly text: string;
  readonly parserServices?: Parsed["services"];
}

/** The part of a rule's context that ESLint 9 and 10 share. */
interface Context {
  readonly sourceCode: SourceCode;
  readonly options: readonly (Options | undefined)[];
  readonly settings: { readonly reiterable?: unknown };
  readonly languageOptions: { readonly parser?: Parser };
  report(report: { loc: TSESTree.SourceLocation; messageId: string; data: object; suggest?: object }): void;
}

interface Analysis {
  readonly module: Module;
  readonly findings: readonly Finding[];
}

const analyses = new WeakMap<SourceCode, Map<string, Analysis>>();

/** Rules with the same options share one run over the file. */
function analysisFor({ sourceCode, options, settings, languageOptions }: Context): Analysis {
  const resolved = resolveOptions(settings.reiterable, options[0]);
  const key = JSON.stringify(resolved);
  const known = analyses.get(sourceCode) ?? new Map<string, Analysis>();
  analyses.set(sourceCode, known);

  let analysis = known.get(key);
  if (!analysis) {
    const { ast, scopeManager, parserServices: services, text } = sourceCode;
    const parser = languageOptions.parser ?? {};
    const module = new Module({ ast, scopeManager, services }, text, parser, resolved.oneShotTypes);
    known.set(key, (analysis = { module, findings: analyse(module, resolved) }));
  }
  return analysis;
}

export interface RuleDefinition<Id extends string> {
  readonly description: string;
  readonly messages: Record<Id, string>;
  readonly hasSuggestions: boolean;
  readonly toReport: (finding: Finding, analysis: Analysis) => Report<Id> | undefined;
}

export function createRule<Id extends string>(definition: RuleDefinition<Id>): Rule {
  const { description, messages, hasSuggestions, toReport } = definition;
  return {
    meta: {
      type: "problem",
      docs: { description, recommended: true },
      hasSuggestions,
      schema: [OPTIONS_SCHEMA],
      messages: hasSuggestions ? { ...messages, ...SUGGESTIONS } : messages,
    },
    create: (untyped) => ({
      "Program:exit"() {
        const context = untyped as Context;
        const analysis = analysisFor(context);
        // A function is seen on its own and again from each caller, with the same mistake each time.
        const reported = new Set<Node>();
        for (const finding of analysis.findings) {
          const report = toReport(finding, analysis);
          if (!report || reported.has(report.node)) continue;
          const { node, ...rest } = report;
          reported.add(node);
          context.report({ loc: node.loc, ...rest });
        }
      },
    }),
  };
}
