import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { node, ROOT } from "../support/project.js";
import { BUG, check, CLI, folderWith } from "./support.js";

/** Only the types tell that `rows` gives a one-shot. The report is on the third line. */
const twice = (start) => `${start}\nconst all = rows(); console.log([...all]);\nconsole.log([...all]);\n`;
const ROWS = "export function* rows() { yield 1; }";

/** The smallest library that has generators keeps each compiler quick. */
const small = (options = {}) => ({ lib: ["es2018"], module: "nodenext", ...options });

describe.concurrent("with types", () => {
  const monorepo = folderWith({
    "eslint.config.js": 'throw new Error("read");',
    ".gitignore": "dist\neslint.config.js",
    "tsconfig.json": { files: [], references: [{ path: "lib" }, { path: "tsconfig.app.json" }] },
    "tsconfig.app.json": { compilerOptions: small(), include: ["app", "lib"], references: [{ path: "lib" }] },
    "lib/package.json": { name: "lib", types: "dist/rows.d.ts" },
    "lib/tsconfig.json": { compilerOptions: small({ composite: true, rootDir: ".", outDir: "dist" }) },
    "lib/rows.ts": ROWS,
    "lib/both.ts": twice('import { rows } from "./rows.js";'),
    "app/unbuilt.mts": twice('import { rows } from "lib";'),
    "app/global.cts": twice("export {};"),
    "app/env.d.ts": "declare function rows(): Generator<number>;",
    "app/broken.ts": "const = 1;",
    "app/dist/out.js": BUG,
    "app/page.vue": "",
    "web/tsconfig.json": { extends: "@acme/tsconfig", compilerOptions: { paths: { "~/*": ["../lib/*"] } } },
    "web/alias.tsx": twice('import { rows } from "~/rows"; import ui from "ui"; import "./a.css"; <p />;'),
  });
  mkdirSync(join(monorepo, "node_modules"));
  symlinkSync("../lib", join(monorepo, "node_modules/lib"));

  test("a monorepo is checked as it is, each file once, and what was not seen is said", async () => {
    const { code, reports, lines, stderr } = await check(monorepo);
    expect(reports).toEqual(["app/global.cts:3", "app/unbuilt.mts:3", "lib/both.ts:3", "web/alias.tsx:3"]);
    expect(lines.filter((line) => !line.endsWith("no-reuse"))).toEqual([
      expect.stringMatching(/^Could not parse app\/broken\.ts:1:\d+: \w/),
      expect.stringMatching(/^Skipped 1 component \(app\/page\.vue\)/),
      expect.stringMatching(
        /^Saw less.*no @types\/node for 6 files;.* 1 import \(ui\);.*web\/tsconfig\.json.*@acme/,
      ),
      "reiterable check: 5 files checked, 4 reports, 1 file not parsed.",
    ]);
    expect({ code, stderr }).toEqual({ code: 1, stderr: "" });
  });

  const plain = folderWith({
    "rows.cjs": "exports.rows = function* () { yield 1; };",
    "a.cjs": twice('const { rows } = require("./rows.cjs");'),
    "b.jsx": twice('import { rows } from "./rows.cjs"; <p />;'),
    "open.js": 'import fs from "node:fs";\nexport const open = () => fs.createReadStream("a");',
    "stream.mjs":
      'import { open } from "./open";\nconst s = open(); for await (const _ of s);\nfor await (const _ of s);',
  });
  mkdirSync(join(plain, "node_modules"));
  symlinkSync(join(ROOT, "node_modules/@types"), join(plain, "node_modules/@types"), "junction");

  test("JavaScript without a config has types, also Node's, and nothing is missing", async () => {
    const { reports, lines } = await check(plain);
    expect(reports).toEqual(["a.cjs:3", "b.jsx:3", "stream.mjs:3"]);
    expect(lines.slice(3)).toEqual(["reiterable check: 5 files checked, 3 reports."]);
  });

  test("--no-types finds none of those, and exits with 0", async () => {
    const stdout = "reiterable check: 5 files checked, 0 reports.\n";
    expect(await check(plain, ["--no-types"])).toMatchObject({ code: 0, stdout, stderr: "" });
  });
});

describe.concurrent("comments", () => {
  const above = (comment) => BUG.replace(/\n(?=.*\n$)/, ` ${comment}\n`);
  const SILENT = [
    above("// eslint-disable-next-line reiterable/no-reuse -- meant"),
    above("// eslint-disable-next-line no-console, acme/unknown, reiterable/no-reuse"),
    above("// oxlint-disable-next-line reiterable/no-reuse"),
    `/* eslint-disable\n  reiterable/no-reuse */ ${BUG}`,
    `/* eslint no-console: 2, acme/unknown: 2, "reiterable/no-reuse": "off" */ ${BUG}`,
    "// eslint-disable-next-line reiterable/no-reuse, acme/unknown\nexport {};",
  ];
  const REPORTED = [
    above("// eslint-disable-next-line"),
    above("// eslint-disable-next-line acme/unknown -- unlike reiterable/no-reuse"),
    above("// eslint-disable-next-line reiterable/no-body-reuse, reiterable/misspelt"),
    `/* eslint-disable */ ${BUG}`,
    `/* eslint-disable reiterable/no-reuse */ /* eslint-enable */ ${BUG}`,
    `/* eslint no-console: 2, acme/unknown: [2, { */ /* eslint-env node */ /* global a:wrong */ ${BUG}`,
  ];
  const named = (prefix, texts) => texts.map((text, at) => [`${prefix}${at}.js`, text]);
  const folder = folderWith(Object.fromEntries([...named("silent", SILENT), ...named("reported", REPORTED)]));

  test("only those that name our rules count", async () => {
    const { reports, lines } = await check(folder, ["--no-types"]);
    expect(reports).toEqual(REPORTED.map((_, at) => `reported${at}.js:3`));
    expect(lines.slice(REPORTED.length)).toEqual(["reiterable check: 12 files checked, 6 reports."]);
  });
});

describe.concurrent("paths and formats", () => {
  const folder = folderWith({
    "src/a b.ts": `\uFEFF${BUG}`,
    "src/broken.js": "(",
    "src/node_modules/named.js": `#!/usr/bin/env node\n${BUG}`,
    "other/clean.ts": "",
    "types/a.d.ts": "",
    "rules.cjs":
      "module.exports = (results, { rulesMeta }) => rulesMeta[results[0].messages[0].ruleId].type;",
  });

  test("a file outside the working directory, or in node_modules, is checked if it is named", async () => {
    const args = ["../src/a b.ts", "--no-types", "--", "../src/node_modules/named.js"];
    const { reports } = await check(join(folder, "other"), args);
    expect(reports).toEqual(["../src/a b.ts:3", "../src/node_modules/named.js:4"]);
  });

  test("a run in which no file parsed is not clean", async () => {
    const { code, lines } = await check(folder, ["--no-types", "src/broken.js"]);
    expect([code, lines.at(-1)]).toEqual([
      2,
      "reiterable check: 0 files checked, 0 reports, 1 file not parsed.",
    ]);
  });

  test("--format json leaves standard output to the JSON, also before the verb", async () => {
    const args = [CLI, "--format", "json", "check", "--no-types", "src", "other"];
    const { code, stdout, stderr } = await node(args, { cwd: folder });
    expect(JSON.parse(stdout)).toMatchObject([
      { filePath: join(folder, "other/clean.ts"), errorCount: 0, messages: [] },
      { errorCount: 1, messages: [{ ruleId: "reiterable/no-reuse", line: 3 }] },
      { fatalErrorCount: 1, messages: [{ fatal: true }] },
    ]);
    expect(stderr).toMatch(
      /src\/broken\.js.*\nreiterable check: 2 files checked, 1 report, 1 file not parsed\.\n$/,
    );
    expect(code).toBe(1);
  });

  test("a formatter of the project's own is told about the rules", async () => {
    const result = await check(folder, ["--no-types", "--format", "./rules.cjs", "src"]);
    expect(result).toMatchObject({ code: 1, stdout: "problem\n" });
  });

  test.each([
    [["--types"], "Unknown option '--types'."],
    [["--throw"], "Unknown option '--throw'."],
    [["--format"], "'--format <value>' argument missing"],
    [["--format="], "--format needs a name"],
    [["--format", "yaml"], 'Cannot load the format "yaml"'],
    [[""], "cannot be empty"],
    [["src", "gone"], 'Cannot check "gone": there is no such file or folder.'],
    [["types"], 'Found no JavaScript or TypeScript file to check in "types"'],
  ])("%j is refused", async (args, message) => {
    expect(await check(folder, args)).toMatchObject({
      code: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });

  test.each([
    [["--help"], ["run", "check"]],
    [["check", "-h"], ["check"]],
    [["--ignore", "check", "run", "-h"], ["run"]],
  ])("%j gives the usage of %j", async (args, verbs) => {
    const { code, stdout } = await node([CLI, ...args]);
    expect([code, stdout.match(/(?<=^Usage: reiterable )\w+/gm)]).toEqual([0, verbs]);
  });
});

describe.concurrent("a child", () => {
  const config = { compilerOptions: small() };
  const folder = folderWith({
    "first/tsconfig.json": config,
    "first/a.ts": BUG,
    "first/b.ts": "",
    "first/c.ts": "",
    "second/tsconfig.json": config,
    "second/a.ts": BUG,
    // Makes something go wrong in a real child, when it is about to answer for first/b.ts.
    ".fault.cjs": `
      const { send } = process;
      if (send) process.send = (message, ...rest) =>
        message.file?.endsWith("b.ts") ? eval(process.env.FAULT) : send.call(process, message, ...rest);`,
  });
  const withFault = (FAULT, flags = "") => ({
    env: { FAULT, NODE_OPTIONS: `--require ./.fault.cjs ${flags}` },
  });

  test("that is killed is named, its reports stand, and the next project is checked", async () => {
    const result = await check(
      folder,
      ["first", "second"],
      withFault('process.kill(process.pid, "SIGKILL")'),
    );
    expect(result).toMatchObject({
      code: 2,
      reports: ["first/a.ts:3", "second/a.ts:3"],
      stderr:
        "The process for first/tsconfig.json was killed by SIGKILL.\n  It left 2 files unchecked, starting with first/b.ts.\n",
    });
    expect(result.lines.at(-1)).toBe("reiterable check: 2 files checked, 2 reports, 2 files not checked.");
  });

  test("that exits with 0 too early is not clean, nor is the JSON", async () => {
    const args = ["--no-types", "--format", "json", "first/b.ts"];
    const { code, stdout } = await check(folder, args, withFault("process.exit(0)"));
    expect(JSON.parse(stdout)).toMatchObject([
      { messages: [{ message: expect.stringMatching(/^Not checked.*code 0/) }] },
    ]);
    expect(code).toBe(2);
  });

  const many = folderWith({
    ...Object.fromEntries(Array.from({ length: 25 }, (_, at) => [`${at}.ts`, BUG])),
    // Keeps 16 MB for each file, as the compiler keeps types.
    "node_modules/keep.cjs": `
      const { send } = process, kept = [];
      if (send) process.send = (...args) => (kept.push(Array(2e6).fill(0.5)), send.apply(process, args));`,
  });

  test("whose heap fills up hands its other files to a new one", async () => {
    const env = { NODE_OPTIONS: "--require keep.cjs --max-old-space-size=430" };
    const { code, reports, stderr } = await check(many, ["--no-types"], { env });
    expect([code, stderr, reports.length, new Set(reports).size]).toEqual([1, "", 25, 25]);
  });

  test("that runs out of the memory that the user allows says so", async () => {
    const fault = withFault(
      "for (const kept = []; ; ) kept.push(Array(1e6).fill(0.5));",
      "--max-old-space-size=150",
    );
    const stderr = expect.stringMatching(/ran out of memory.*--max-old-space-size/);
    expect(await check(folder, ["--no-types", "first"], fault)).toMatchObject({ code: 2, stderr });
  });
});

describe.concurrent("on a terminal", () => {
  const folder = folderWith({ "src/a.ts": BUG, "src/b.ts": "" });

  test("progress fits the line, and is erased before anything else is printed", async () => {
    const terminal =
      "data:text/javascript,Object.assign(process.stderr,{isTTY:true,columns:24});process.stdout.write=(t)=>process.stderr.write(t)";
    const { stderr } = await node(["--import", terminal, CLI, "check", "--no-types"], {
      cwd: folder,
      env: {},
    });
    const writes = stderr.split("\r\x1b[K");
    expect(writes).toEqual(expect.arrayContaining(["0/2 files, checking all", "1/2 files, checking all"]));
    expect(writes.filter((text) => text.includes("\n"))).toEqual([
      expect.stringMatching(/^src\/a\.ts:3:.*\n$/),
      "reiterable check: 2 files checked, 1 report.\n",
    ]);
  });
});
