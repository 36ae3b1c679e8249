import { readFileSync } from "node:fs";
import { Linter } from "eslint";
import reiterable from "reiterable/eslint";
import { expect, test } from "vitest";
import { lint } from "./support/lint.js";

const TWICE = "function* gen() {}\nconst g = gen();\n[...g];\n[...g];";

test("the recommended config turns on every rule", () => {
  const expected = Object.keys(reiterable.rules).map((name) => [`reiterable/${name}`, "error"]);
  expect(expected).toHaveLength(6);
  expect(reiterable.configs.recommended.rules).toEqual(Object.fromEntries(expected));
});

test.each(Object.entries(reiterable.rules))("%s links to its page, which is in the package", (name, rule) => {
  const root = new URL("../../", import.meta.url);
  expect(readFileSync(new URL(rule.meta.docs.url), "utf8")).toMatch(`# reiterable/${name}\n`);
  expect(rule.meta.docs.url).toBe(new URL(`docs/rules/${name}.md`, root).href);
  const { files } = JSON.parse(readFileSync(new URL("package.json", root), "utf8"));
  expect(files.some((entry: string) => "docs/rules".startsWith(entry))).toBe(true);
});

test("the plugin can also be registered by hand", () => {
  const config = { plugins: { reiterable }, rules: { "reiterable/no-reuse": "warn" as const } };
  expect(lint("a.js", TWICE, undefined, config)).toMatchObject([{ line: 4, severity: 1 }]);
});

test("its version, which ESLint's cache depends on, is the package's", () => {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  expect(reiterable.meta.version).toBe(version);
});

test.each([{ oneShotTypes: "Rows" }, { memoisers: [] }, { memoizers: [1] }, null])(
  "refuses the settings %j",
  (bad) => {
    expect(() => lint("a.js", TWICE, undefined, { settings: { reiterable: bad } })).toThrow(
      "settings.reiterable takes only oneShotTypes, traversingCallees, nonTraversingCallees, memoizers",
    );
  },
);

test("reads CommonJS with ESLint's own parser", () => {
  const code = `const { createReadStream } = require("node:fs");
    const consumers = require("stream/consumers");
    const keys = new Map().keys();
    exports.list = function () { return [...keys]; };
    async function main() {
      const file = createReadStream("a");
      await consumers.text(file);
      await consumers.json(file);
    }`;
  expect(lint("a.cjs", code)).toMatchObject([
    { line: 3, ruleId: "reiterable/no-cached-iterator" },
    { line: 8, ruleId: "reiterable/no-reuse" },
  ]);
});

test("suggests an import below a shebang", () => {
  const [report] = lint("a.js", `#!/usr/bin/env node\n${TWICE}`);
  expect(report?.suggestions?.[1]?.fix.range[0]).toBe("#!/usr/bin/env node\n".length);
});

test("these tests run on the ESLint that they are meant for", () => {
  expect(Linter.version.split(".")[0]).toBe(process.env.ESLINT_MAJOR ?? "10");
});
