import type { Finding } from "../machine/findings.js";
import { OPTIONS_SCHEMA } from "../options.js";
import type { Rule, RuleName } from "../plugin.js";
import { type Suggestion, SUGGESTIONS } from "../suggestions/suggestion.js";
import type { Node } from "../syntax/nodes.js";
import { type Analysis, type RuleContext, analysisFor } from "./analysis.js";
import { isReportedElsewhere } from "./causes.js";

export interface Report<Id extends string> {
  readonly node: Node;
  readonly messageId: Id;
  readonly data: Record<string, string | number | undefined>;
  readonly suggest?: readonly Suggestion[];
}

export interface RuleDefinition<Id extends string> {
  readonly name: RuleName;
  readonly description: string;
  readonly messages: Record<Id, string>;
  readonly hasSuggestions: boolean;
  readonly toReport: (finding: Finding, analysis: Analysis) => Report<Id> | undefined;
}

/** The rules' pages ship in the package, so a link leads to the page of the installed version. */
const PACKAGE_URL = import.meta.url.replace(/(dist|src\/eslint\/rules)\/[^/]+$/, "");

export function createRule<Id extends string>(definition: RuleDefinition<Id>): Rule {
  const { name, description, messages, hasSuggestions, toReport } = definition;
  return {
    meta: {
      type: "problem",
      docs: { description, recommended: true, url: `${PACKAGE_URL}docs/rules/${name}.md` },
      hasSuggestions,
      schema: [OPTIONS_SCHEMA],
      messages: hasSuggestions ? { ...messages, ...SUGGESTIONS } : messages,
    },
    create: (untyped) => ({
      "Program:exit"() {
        // The public type is `unknown`, so that it fits every linter's own.
        const context = untyped as RuleContext;
        const analysis = analysisFor(context);
        // A function is seen on its own and again from each caller, with the same mistake each time.
        const reported = new Set<Node>();
        for (const finding of analysis.findings) {
          const report = toReport(finding, analysis);
          if (!report || reported.has(report.node) || isReportedElsewhere(finding, analysis)) continue;
          const { node, ...rest } = report;
          reported.add(node);
          context.report({ loc: node.loc, ...rest });
        }
      },
    }),
  };
}
