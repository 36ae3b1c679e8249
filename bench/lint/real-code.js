// Prints every report on the sources that the packages ship. `--untyped` leaves out type information.
import { readFileSync, rmSync } from "node:fs";
import { relative } from "node:path";
import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import reiterable from "../../dist/eslint.js";
import { checkOut, chosenPackages } from "./corpus.js";

for (const name of chosenPackages()) {
  const { root, files } = checkOut(name);
  const parserOptions = process.argv.includes("--untyped") ? {} : { project: true, tsconfigRootDir: root };
  const eslint = new ESLint({
    cwd: root,
    overrideConfigFile: true,
    allowInlineConfig: false,
    overrideConfig: [
      { files: ["**/*.{js,ts,tsx}"], languageOptions: { parser: tseslint.parser, parserOptions } },
      reiterable.configs.recommended,
    ],
  });

  let lines = 0;
  let reports = 0;
  for (const { filePath, messages } of await eslint.lintFiles(files)) {
    lines += readFileSync(filePath, "utf8").split("\n").length;
    reports += messages.length;
    for (const { line, ruleId, message } of messages) {
      console.log(`  ${relative(root, filePath)}:${line} ${ruleId} ${message}`);
    }
  }
  console.log(`${name}: ${files.length} files, ${lines} lines, ${reports} reports`);
  rmSync(root, { recursive: true });
}
