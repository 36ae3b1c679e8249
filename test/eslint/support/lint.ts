import { Linter } from "eslint";
import reiterable from "reiterable/eslint";
import type ts from "typescript";
import tseslint from "typescript-eslint";
import { pathOf } from "./project.js";

/** With a program the rules have types. Without one, JavaScript goes through ESLint's own parser. */
export function languageFor(name: string, program?: ts.Program): Linter.LanguageOptions {
  if (program) return { parser: tseslint.parser, parserOptions: { programs: [program] } };
  return /\.tsx?$/.test(name)
    ? { parser: tseslint.parser }
    : { parserOptions: { ecmaFeatures: { jsx: true } } };
}

export function lint(name: string, code: string, program?: ts.Program, extra: Linter.Config = {}) {
  const config = [
    { files: ["**/*.{ts,tsx,js,jsx,cjs}"], languageOptions: languageFor(name, program) },
    reiterable.configs.recommended,
    extra,
  ];
  // ESLint lints only what is under `cwd`, and the cases with real typings are in `test/packages`.
  const cwd = pathOf(name.startsWith("../../") ? "../../" : "../");
  return new Linter({ cwd }).verify(code, config, pathOf(name));
}

export function applyFix(code: string, { range, text }: { range: [number, number]; text: string }) {
  return code.slice(0, range[0]) + text + code.slice(range[1]);
}
