// Each set-up in docs/lint.md, with the page's own configs and commands.
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import reiterable from "reiterable/eslint";
import { describe, expect, test } from "vitest";
import { BUG } from "../../cli/support.js";
import { blocksOf } from "../../support/page.js";
import { linkedProject, ROOT, run } from "../../support/project.js";

const BLOCKS = blocksOf("lint.md");
const under = (heading, language) =>
  BLOCKS.filter((block) => block.heading === heading && block.language === language).map(({ code }) => code);

/** The page's command that runs a tool. What comes before it installs packages, which a test may not do. */
const commandUnder = (heading) => /^npx .*/m.exec(under(heading, "sh").join(""))[0];

const BINS = {
  eslint: "eslint/bin/eslint.js",
  oxlint: "oxlint/bin/oxlint",
  reiterable: "reiterable/dist/cli.js",
};

/** Makes the project now, and gives a function that runs a command in it. */
function project(files) {
  const tsconfig = { compilerOptions: { lib: ["es2022"], module: "nodenext", types: [] }, include: ["src"] };
  const cwd = linkedProject({ "tsconfig.json": tsconfig, ...files }, [join(ROOT, "test/packages"), ROOT]);
  mkdirSync(join(cwd, "node_modules/.bin"));
  for (const [name, path] of Object.entries(BINS))
    symlinkSync(`../${path}`, join(cwd, "node_modules/.bin", name));
  const env = {
    PATH: process.env.PATH,
    HOME: cwd,
    NO_COLOR: "1",
    npm_config_offline: "true",
    npm_config_update_notifier: "false",
  };
  return (command) => run("sh", ["-c", command], { cwd, env });
}

/** `file rule` for each problem that ESLint prints. A parse error has its last word for a rule. */
function problemsIn({ stdout, stderr }) {
  expect(stderr).toBe("");
  return [...stdout.matchAll(/^\/.*\/(.*)\n((?: .*\n)+)/gm)].flatMap(([, file, lines]) =>
    lines.match(/\S+$/gm).map((rule) => `${file} ${rule}`),
  );
}

/** Only the types show the bug in typed.ts. The tsconfig does not include outside.ts. */
const SOURCES = {
  "src/rows.ts": "export function* rows(): Generator<number> { yield 1; }",
  "src/typed.ts":
    'import { rows } from "./rows.js";\nconst all = rows();\nexport const both = [...all, ...all];',
  "outside.ts": `${BUG}export type Typed = number;`,
};

describe.concurrent("ESLint", () => {
  const [added, whole] = under("ESLint", "js");
  const command = commandUnder("ESLint");

  const existing = project({
    "eslint.config.mjs": added.replace(
      "// Your entries stay here.",
      '{ rules: { "no-debugger": "error" } },',
    ),
    "a.js": `${BUG}debugger;`,
  });
  test("the lines for a config that exists add the rules, and keep its own", async () => {
    expect(problemsIn(await existing(command))).toEqual(["a.js reiterable/no-reuse", "a.js no-debugger"]);
  });

  const fresh = project({ "eslint.config.mjs": whole, ...SOURCES, "view.jsx": `${BUG}<p />;` });
  test("the whole config has types in src, and parses every other file", async () => {
    const expected = ["outside.ts", "typed.ts", "view.jsx"].map((file) => `${file} reiterable/no-reuse`);
    expect(problemsIn(await fresh(command))).toEqual(expected);
  });

  const script = `<script lang="ts">\n${SOURCES["src/typed.ts"]}\n</script>\n`;
  const components = project({
    "eslint.config.mjs": under("Vue and Svelte", "js")[0],
    "src/rows.ts": SOURCES["src/rows.ts"],
    "src/a.vue": script,
    "src/b.svelte": script,
  });
  test("the config for components has types in both", async () => {
    expect(problemsIn(await components(command))).toEqual([
      "a.vue reiterable/no-reuse",
      "b.svelte reiterable/no-reuse",
    ]);
  });

  const options = project({
    "eslint.config.mjs": under("Options", "js")[0],
    "a.js": "const keys = new Map().keys();\nqueue.send(keys);\nqueue.send(keys);",
  });
  test("the settings reach the rules", async () => {
    expect(problemsIn(await options(command))).toEqual(["a.js reiterable/no-reuse"]);
  });
});

describe.concurrent("other linters", () => {
  const [config] = under("oxlint", "json");
  const oxlint = project({ ".oxlintrc.json": config, ".gitignore": "node_modules", ...SOURCES });

  test("the oxlint config has every recommended rule, and fails the run on a bug", async () => {
    expect(JSON.parse(config).rules).toEqual(reiterable.configs.recommended.rules);
    const { code, stdout } = await oxlint(commandUnder("oxlint"));
    expect(stdout).toMatch(/reiterable\(no-reuse\)/);
    expect([code, stdout.match(/\w+\.ts(?=:\d)/g)]).toEqual([1, ["outside.ts"]]);
  });

  const biome = project({ "biome.json": {}, ...SOURCES });
  test("the command for Biome needs no config, and takes files outside the tsconfig", async () => {
    expect(commandUnder("Biome")).toBe(commandUnder("`reiterable check`"));
    const { code, stdout } = await biome(commandUnder("Biome"));
    expect(stdout).toMatch(
      /^src\/typed\.ts:3:.*\noutside\.ts:3:.*\nreiterable check: 3 files checked, 2 reports\.\n$/,
    );
    expect(code).toBe(1);
  });
});

test("the table of rules has every rule", () => {
  const page = readFileSync(join(ROOT, "docs/lint.md"), "utf8");
  expect(page.match(/(?<=^\| \[`.*\]\(rules\/)[a-z-]+/gm).sort()).toEqual(
    Object.keys(reiterable.rules).sort(),
  );
});
