import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Linter } from "eslint";
import reiterable from "reiterable/eslint";
import * as svelte from "svelte-eslint-parser";
import tseslint from "typescript-eslint";
import { afterAll, describe, expect, test } from "vitest";
import vue from "vue-eslint-parser";
import { readCases } from "../../eslint/support/cases.js";
import { applyFix } from "../../eslint/support/lint.js";

// These parsers find their program through a tsconfig.json, so the files must be on disk.
const root = mkdtempSync(join(tmpdir(), "reiterable-components-"));
afterAll(() => rmSync(root, { recursive: true }));

const onDisk = (name: string) => join(root, name.replaceAll("../", ""));
function write(name: string, text: string) {
  mkdirSync(dirname(onDisk(name)), { recursive: true });
  writeFileSync(onDisk(name), text);
}

const cases = readCases("../packages/eslint/components");
for (const { files } of cases) for (const [name, text] of Object.entries(files)) write(name, text);
const compilerOptions = {
  strict: true,
  target: "esnext",
  module: "preserve",
  allowJs: true,
  types: ["svelte"],
};
write("tsconfig.json", JSON.stringify({ compilerOptions, include: ["packages"] }));
symlinkSync(join(import.meta.dirname, "../node_modules"), join(root, "node_modules"));

function lint(name: string, code: string, typed: boolean) {
  const project = { project: true, tsconfigRootDir: root, extraFileExtensions: [".vue", ".svelte"] };
  const parserOptions = { parser: tseslint.parser, ...(typed && project) };
  const config = [
    { files: ["**/*.vue"], languageOptions: { parser: vue, parserOptions } },
    { files: ["**/*.svelte"], languageOptions: { parser: svelte, parserOptions } },
    reiterable.configs.recommended,
  ];
  return new Linter({ cwd: root }).verify(code, config, onDisk(name));
}

describe.each([true, false])("with type information: %s", (typed) => {
  test.each(cases)("$title", ({ name, code, expected, needsTypes }) => {
    const found = lint(name, code, typed).map(({ line, ruleId, message }) => `${line} ${ruleId ?? message}`);
    expect(found).toEqual(needsTypes && !typed ? [] : expected);
  });
});

test("a suggestion leaves a component that parses and has fewer reports, with its import inside the script", () => {
  const edits = cases.flatMap(({ name, code }) => {
    const reports = lint(name, code, false);
    const fixes = reports.flatMap(({ suggestions = [] }) => suggestions);
    return fixes.map(({ fix }) => ({ name, before: reports.length, output: applyFix(code, fix) }));
  });
  expect(edits.some(({ output }) => output.includes('from "reiterable"'))).toBe(true);
  for (const { name, before, output } of edits) {
    expect(output).toMatch(/^<script/);
    expect(lint(name, output, false).filter(({ fatal }) => fatal)).toEqual([]);
    expect(lint(name, output, false).length).toBeLessThan(before);
  }
});

test("under oxlint, a message counts lines from the top of a component's file", () => {
  const plugin = join(import.meta.dirname, "../../../dist/eslint.js");
  write(".oxlintrc.json", JSON.stringify({ jsPlugins: [plugin], rules: { "reiterable/no-reuse": "error" } }));
  write(
    "late.vue",
    "<template>\n<p />\n</template>\n<script setup>\nconst k = new Map().keys();\nf([...k]);\nf([...k]);\n</script>\n",
  );
  const { stdout } = spawnSync(join(root, "node_modules/.bin/oxlint"), ["late.vue"], {
    cwd: root,
    encoding: "utf8",
  });
  expect(stdout).toContain("already consumed on line 6.");
});
