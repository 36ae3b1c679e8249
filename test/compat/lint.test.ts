import { join } from "node:path";
import { expect, test } from "vitest";
import { node, ROOT, writeFiles } from "../support/project.js";
import { consumer } from "./consumer.js";

const ESLINT = join(ROOT, "node_modules/eslint/bin/eslint.js");
const project = consumer();

test.each([
  ["mjs", 'import reiterable from "reiterable/eslint"; export default [reiterable.configs.recommended];'],
  ["cjs", 'module.exports = [require("reiterable/eslint").configs.recommended];'],
])("the plugin reports from an .%s config, in a project with no TypeScript", async (extension, config) => {
  const name = `eslint.config.${extension}`;
  writeFiles(project, {
    [name]: config,
    "twice.js": "const keys = new Map().keys();\n[...keys];\n[...keys];",
  });
  const { stdout, stderr } = await node([ESLINT, "-c", name, "-f", "json", "twice.js"], { cwd: project });
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)[0].messages).toMatchObject([{ line: 3, ruleId: "reiterable/no-reuse" }]);
});
