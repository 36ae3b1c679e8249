import type { ESLint, Linter } from "eslint";
import { UsageError } from "../../usage-error.js";
import { shown } from "../paths.js";
import { loadESLint, loadPlugin, type Tools } from "../tools.js";
import type { Terminal } from "./terminal.js";

/** A way to print the reports. */
export interface Format {
  add(file: string, messages: Linter.LintMessage[]): void;
  finish(): Promise<void>;
}

export function placeOf(file: string, { line, column }: Linter.LintMessage): string {
  return line ? `${shown(file)}:${line}:${column}` : shown(file);
}

/** One line for each report, as soon as it is found. */
export function lineFormat(terminal: Terminal): Format {
  return {
    add(file, messages) {
      for (const report of messages.filter(({ ruleId }) => ruleId !== null)) {
        terminal.output(`${placeOf(file, report)}  ${report.message}  ${report.ruleId}`);
      }
    },
    finish: () => Promise.resolve(),
  };
}

function toResult(filePath: string, messages: Linter.LintMessage[]): ESLint.LintResult {
  const warningCount = messages.filter(({ severity }) => severity === 1).length;
  return {
    filePath,
    messages,
    suppressedMessages: [],
    errorCount: messages.length - warningCount,
    fatalErrorCount: messages.filter(({ fatal }) => fatal).length,
    warningCount,
    fixableErrorCount: 0,
    fixableWarningCount: 0,
    usedDeprecatedRules: [],
  };
}

async function loadFormatter(tools: Tools, name: string): Promise<ESLint.Formatter> {
  // ESLint would describe only the rules of files that this very object has linted.
  class WithOurRules extends loadESLint(tools).ESLint {
    override getRulesMetaForResults() {
      const rules = Object.entries(loadPlugin().rules);
      return Object.fromEntries(rules.map(([rule, { meta }]) => [`reiterable/${rule}`, meta]));
    }
  }
  try {
    return await new WithOurRules({ overrideConfigFile: true }).loadFormatter(name);
  } catch {
    throw new UsageError(
      `Cannot load the format "${name}". Give json, json-with-metadata, stylish, html, an installed ESLint formatter or the path of one.`,
    );
  }
}

/**
 * One of ESLint's formatters, which prints everything at the end.
 *
 * @throws {UsageError} If there is none of that name.
 */
export async function eslintFormat(terminal: Terminal, tools: Tools, name: string): Promise<Format> {
  const formatter = await loadFormatter(tools, name);
  const results: ESLint.LintResult[] = [];
  return {
    add: (file, messages) => void results.push(toResult(file, messages)),
    async finish() {
      const text = await formatter.format(results);
      if (text) terminal.output(text);
    },
  };
}
