import { parse } from "node:path";
import type { Linter } from "eslint";
import type ts from "typescript";
import type { Rule } from "../../../eslint/plugin.js";
import { loadESLint, loadParser, loadPlugin, type Parser, type Tools } from "../tools.js";
import { commentForOurRules } from "./comments.js";

function withOnlyOurComments(parser: Parser): Parser {
  return {
    parseForESLint(text, options) {
      const parsed = parser.parseForESLint(text, options);
      for (const comment of parsed.ast.comments) comment.value = commentForOurRules(comment.value);
      return parsed;
    },
  };
}

/** ESLint skips a file outside its own directory, so that is the root. Messages still give paths from here. */
function withWorkingDirectory(rule: Rule): Rule {
  const cwd = { value: process.cwd() };
  return { ...rule, create: (context: object) => rule.create(Object.create(context, { cwd })) };
}

/** Gives a file's reports. A message without a rule says why it could not be parsed. */
export type Lint = (file: string, text: string) => Linter.LintMessage[];

export function createLinter(tools: Tools, program: ts.Program | undefined): Lint {
  const eslint = loadESLint(tools);
  const plugin = loadPlugin();
  const { rules } = plugin.configs.recommended;
  const definitions = Object.entries(plugin.rules).map(
    ([name, rule]) => [name, withWorkingDirectory(rule)] as const,
  );
  const config: Linter.Config[] = [
    { ignores: ["!**/node_modules/"] },
    {
      files: ["**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}"],
      plugins: { reiterable: { rules: Object.fromEntries(definitions) } },
      rules,
      linterOptions: { reportUnusedDisableDirectives: "off" },
      languageOptions: {
        parser: withOnlyOurComments(loadParser(tools)),
        sourceType: "module",
        parserOptions: { programs: program && [program], tsconfigRootDir: process.cwd() },
      },
    },
  ];
  return (file, text) =>
    new eslint.Linter({ cwd: parse(file).root })
      .verify(text, config, file)
      // One comment may name other rules beside ours.
      .filter(({ ruleId }) => ruleId === null || ruleId in rules);
}
