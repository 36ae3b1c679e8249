import { spawn } from "node:child_process";
import { once } from "node:events";
import { lstatSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { format } from "prettier";
import { describe, expect, test } from "vitest";
import { readBaseline, writeBaseline } from "../../src/cli/run/baseline-file.js";
import { Tally } from "../../src/cli/run/tally.js";
import { UsageError } from "../../src/cli/usage-error.js";
import { writeFiles } from "../support/project.js";
import { detectorProject, NODE } from "./support.js";

/** Users have stored files like this one. It must never be edited: a new format gets a new fixture. */
const VERSION_1 = readFileSync(join(import.meta.dirname, "fixtures/baseline-version-1.json"), "utf8");

const PRICES = `import { count } from "counter";
  const sum = (prices) => [...prices].reduce((a, b) => a + b);
  function average(prices) { return sum(prices) / [...prices].length; }
  function countTwice(it) { count(it); count(it); }
  function* two() { yield 2; }
  average([2].values());
  countTwice([2].values());
  { const it = two(); [...it]; [...it]; }
  { const it = two(); [...it]; [...it]; }
`;

const { folder, env, cli, reiterable } = detectorProject({
  "node_modules/counter/index.js": "exports.count = function count(items) { return [...items].length; };",
  "src/prices.js": PRICES,
  "known.json": VERSION_1,
  "moved/src/prices.js": `\n\n${PRICES.replace("  average([2]", "  // average([2]")}
    function planted(it) { [...it]; [...it]; }
    planted(two());
    { const it = two(); [...it]; [...it]; }`,
  "moved/known.json": VERSION_1.replaceAll("node_modules", "../node_modules"),
});
const textOf = (name) => readFileSync(join(folder, name), "utf8");
const gate = (file, flags, ...command) => reiterable(["run", "--baseline", file, ...flags, "--", ...command]);

let files = 0;
function saved(content) {
  const file = join(folder, `saved-${files++}.json`);
  writeFileSync(file, content);
  return file;
}

describe.concurrent("a run", () => {
  test("writes its findings in the stored format, and exits as the command did", async () => {
    writeFiles(folder, { "new.json": "<<<<<<< ours" });
    const result = await gate(
      "new.json",
      ["--update-baseline", "--throw"],
      "sh",
      "-c",
      "node src/prices.js; exit 3",
    );
    expect(result).toMatchObject({
      code: 3,
      stderr: expect.stringContaining("new.json now lists 4 findings."),
    });
    expect(textOf("new.json")).toBe(VERSION_1);
  });

  test("is green once it has updated, and names files from the baseline's folder", async () => {
    expect(await gate("ci/known.json", ["--update-baseline"], "node", "src/prices.js")).toMatchObject({
      code: 0,
    });
    expect(textOf("ci/known.json")).toBe(VERSION_1.replaceAll('"file": "', '"file": "../'));
  });

  test("counts the findings of a version-1 file, and neither prints nor throws them", async () => {
    expect(await gate("known.json", ["--strict", "--throw"], "node", "src/prices.js")).toMatchObject({
      code: 0,
      stderr: "reiterable run: 4 known from the baseline.\nreiterable run: 1 process was watched.\n",
    });
  });

  test("minds no moved line, but fails on a new function or one more in the same, and mentions what is gone", async () => {
    const { code, stderr, reports } = await gate("moved/known.json", [], "node", "moved/src/prices.js");
    expect(reports.map(({ second }) => Number(second.split(":")[1]))).toEqual([13, 10, 11, 15]);
    expect(stderr).toContain("the baseline allows 2 of these");
    expect(stderr).toContain("no longer occurs: iterator, average in src/prices.js.");
    expect(stderr).toContain("3 known from the baseline.\nreiterable run: 2 findings.");
    expect(code).toBe(1);
  });

  test.each([
    ["missing.json", "The baseline missing.json does not exist"],
    ["package.json", 'Cannot read the baseline package.json: it has no "version": 1'],
  ])("does not start with %s", async (file, message) => {
    const result = await gate(file, [], "echo", "ran");
    expect(result).toMatchObject({ code: 2, stdout: "", stderr: expect.stringContaining(message) });
    expect(readdirSync(folder)).not.toContain("missing.json");
  });

  test.each([
    ["nothing was watched", ["true"]],
    ["the run was interrupted", ["node", "--eval", 'process.kill(process.pid, "SIGKILL")']],
  ])("leaves the file alone if %s", async (reason, command) => {
    const file = saved(VERSION_1);
    expect((await gate(file, ["--update-baseline"], ...command)).stderr).toContain(
      `as it was, since ${reason}.`,
    );
    expect(readFileSync(file, "utf8")).toBe(VERSION_1);
  });

  test("leaves the file alone after a signal that the command takes calmly", async () => {
    const file = saved(VERSION_1);
    const code = 'process.on("SIGTERM", () => process.exit()); console.log("ready"); process.stdin.resume();';
    const args = [cli, "run", "--baseline", file, "--update-baseline", "node", "--eval", code];
    const child = spawn(NODE, args, { env });
    await once(child.stdout, "data");
    child.kill("SIGTERM");
    expect(await once(child, "exit")).toEqual([0, null]);
    expect(readFileSync(file, "utf8")).toBe(VERSION_1);
  });
});

describe("the file", () => {
  const { findings } = JSON.parse(VERSION_1);
  const withEntry = (entry) => JSON.stringify({ version: 1, findings: [{ ...findings[0], ...entry }] });

  test.each([
    ["a byte-order mark and CRLF", `\uFEFF${VERSION_1.replaceAll("\n", "\r\n")}`],
    ["UTF-16", Buffer.from(`\uFEFF${VERSION_1}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\uFEFF${VERSION_1}`, "utf16le").swap16()],
    ["tabs", JSON.stringify(JSON.parse(VERSION_1), undefined, "\t")],
    ["backslashes", VERSION_1.replaceAll("/", "\\\\")],
    ["keys of its owner's", VERSION_1.replaceAll('"kind"', '"why": "meant", "kind"')],
  ])("reads the same with %s, and is not written again", (_, content) => {
    const file = saved(content);
    expect(readBaseline(file)).toEqual(findings);
    writeBaseline(file, [...findings].reverse());
    expect(readFileSync(file)).toEqual(Buffer.from(content));
  });

  test("is as Prettier would have it", async () => {
    expect(await format(VERSION_1, { parser: "json" })).toBe(VERSION_1);
  });

  test.each([
    ["", "it is empty"],
    [VERSION_1.slice(0, 200), "it is not JSON"],
    [VERSION_1.replace("    {", "<<<<<<< HEAD\r\n    {"), "merge-conflict marks, from line 4"],
    ['{ "version": 2 }', "format version 2, and this release reads version 1"],
    ["null", 'no "version": 1'],
    ['{ "version": 1 }', 'no list of "findings"'],
    [withEntry({ kind: 1 }), 'findings[0] needs a "kind"'],
    [withEntry({ second: { file: "a.js" } }), 'findings[0].second needs a "file" and a "function"'],
    [withEntry({ count: 0 }), "findings[0].count must be a whole number"],
    [Buffer.from(withEntry({ kind: "é" }), "latin1"), "neither UTF-8 nor UTF-16"],
  ])("is refused with the cause, case %#", (content, cause) => {
    const read = () => readBaseline(saved(content));
    expect(read).toThrow(UsageError);
    expect(read).toThrow(cause);
  });

  test("is written through a link, and leaves no draft if it cannot be", () => {
    const [target, link] = [saved(""), join(folder, "link.json")];
    symlinkSync(target, link);
    writeBaseline(link, findings);
    expect([lstatSync(link).isSymbolicLink(), readFileSync(target, "utf8")]).toEqual([true, VERSION_1]);
    expect(() => writeBaseline(join(folder, "src"), findings)).toThrow("Cannot write the baseline");
    expect(readdirSync(folder).filter((name) => name.startsWith("src."))).toEqual([]);
  });

  test("covers a finding whose first pass is not known, in the file or in the run", () => {
    const [known] = findings;
    const unknown = { ...known, first: undefined };
    const printed = (entry, signature) =>
      new Tally([entry]).add({ type: "report", places: { second: "a" }, signature, message: "new" });
    expect([printed(known, unknown), printed(unknown, known)]).toEqual([[], []]);
    expect(printed(known, { ...known, first: { file: "other.js", function: "" } })).toEqual(["new"]);
  });
});
