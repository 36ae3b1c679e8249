import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { parseCommandLine } from "../../src/cli/run/command-line.js";
import { UsageError } from "../../src/cli/usage-error.js";
import { ROOT, scratchFolder } from "../support/project.js";
import { detectorProject, NODE } from "./support.js";

const BUG = `const it = [1].values(); console.log([...it], [...it]);`;

const { folder, env, cli, node, reiterable } = detectorProject({
  "package.json": { type: "module", scripts: { test: "node bug.js && node bug.js && node other.js" } },
  "bug.js": BUG,
  "other.js": BUG,
  "hidden.js": `import { execSync } from "node:child_process"; execSync("node bug.js", { stdio: "ignore" });`,
  "worker.js": `import { Worker } from "node:worker_threads"; new Worker("./bug.js");`,
  "arguments.js": `console.log(JSON.stringify(process.argv.slice(2)));`,
  "windows.cjs": `Object.defineProperty(process, "platform", { value: "win32" });`,
  "tool.cmd": "@echo %*",
  "shell.sh": `#!/bin/sh\nprintf '%s\\n' "$*"`,
  "pre load.cjs": `globalThis.preloaded = true;`,
});
const temporary = scratchFolder();

const start = (code, moreEnv = {}) =>
  spawn(NODE, [cli, "run", "--", "node", "--eval", code], { cwd: folder, env: { ...env, ...moreEnv } });

describe.concurrent("usage", () => {
  test.each(["--help", "-h", "run --help"])("%s prints the usage", async (line) => {
    const stdout = expect.stringMatching(/^Usage: reiterable run[^]*--throw[^]*--ignore TEXT/);
    expect(await reiterable(line.split(" "))).toMatchObject({ code: 0, stdout, stderr: "" });
  });

  test.each(["--version", "-v"])("%s prints the version", async (flag) => {
    const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    expect(await reiterable([flag])).toMatchObject({ code: 0, stdout: `${version}\n` });
  });

  test.each([
    [[], 'Missing the command "run" or "check"'],
    [["walk", "--", "node"], 'Unknown command "walk". The commands are "run" and "check"'],
    [["run"], "Missing the command to run"],
    [["run", "--"], "Missing the command to run"],
    [["run", "--thorw", "--", "node"], "Unknown option '--thorw'"],
    [["run", "--throw=no", "--", "node"], "'--throw' does not take an argument"],
    [["run", "--ignore"], "'--ignore <value>' argument missing"],
    [["run", "--ignore", "--", "node", "bug.js"], "'--ignore'"],
    [["run", "--ignore=", "--", "node"], "--ignore needs a text"],
    [["run", "--baseline=", "--", "node"], "--baseline needs the name of a file"],
    [["run", "--update-baseline", "--", "node"], "--update-baseline needs --baseline FILE"],
  ])("%j is wrong", (args, message) => {
    expect(() => parseCommandLine(args)).toThrow(UsageError);
    expect(() => parseCommandLine(args)).toThrow(message);
  });

  test.each([
    [["run", "--thorw", "--", "node"], "Unknown option '--thorw'"],
    [["run", "--", "no-such-program"], 'Cannot run "no-such-program": command not found'],
    [["run", "--", "./bug.js/x"], 'Cannot run "./bug.js/x"'],
  ])("%j is refused", async (args, message) => {
    expect(await reiterable(args)).toMatchObject({
      code: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });
});

describe.concurrent("run", () => {
  test("turns a passing npm script red, and counts each pair of places once", async () => {
    const { code, stderr, reports } = await reiterable(["run", "--", "npm", "test", "--no-update-notifier"]);
    expect(reports.map(({ second }) => second.split(":")[0])).toEqual(["bug.js", "other.js"]);
    expect(stderr).toMatch(/\nreiterable run: 2 findings\.\nreiterable run: 4 processes were watched\.\n$/);
    expect(code).toBe(1);
  });

  test.each(["hidden.js", "worker.js"])("shows the finding in %s", async (file) => {
    const stderr = expect.stringMatching(/bug\.js:1:[^]*\nreiterable run: 1 finding\.\n.* watched\.\n$/);
    expect(await reiterable(["run", "node", file])).toMatchObject({ code: 1, stderr });
  });

  test("adds one line to a correct command, and leaves no file", async () => {
    const result = await reiterable(["run", "--", "node", "--print", "1"], { TMPDIR: temporary });
    expect(result).toMatchObject({
      code: 0,
      stdout: "1\n",
      stderr: "reiterable run: 1 process was watched.\n",
    });
    expect(readdirSync(temporary)).toEqual([]);
  });

  test("says so if no Node process was watched", async () => {
    const stderr = "reiterable run: no Node process was watched.\n";
    expect(await reiterable(["run", "--", "true"])).toMatchObject({ code: 0, stderr });
  });

  test("says so if it cannot make its files", async () => {
    const result = await reiterable(["run", "--", "true"], { TMPDIR: join(folder, "missing") });
    expect(result).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("Cannot write to the temporary"),
    });
  });

  test("keeps its files private, and removes them after a signal", async () => {
    const TMPDIR = join(folder, "signalled");
    mkdirSync(TMPDIR);
    const child = start('console.log("ready"); process.stdin.resume();', { TMPDIR });
    await once(child.stdout, "data");
    const modes = readdirSync(TMPDIR, { recursive: true }).map((name) => statSync(join(TMPDIR, name)).mode);
    child.kill("SIGTERM");
    await once(child, "exit");
    expect(modes.map((mode) => mode & 0o077)).toEqual([0, 0, 0, 0, 0]);
    expect(readdirSync(TMPDIR)).toEqual([]);
  });

  test("on Windows, hands a .cmd file to the shell with each argument quoted", async () => {
    for (const name of ["tool.cmd", "shell.sh"]) chmodSync(join(folder, name), 0o755);
    const args = ["--require", "./windows.cjs", cli, "run", "--", "./tool", "a b", "x&y", '"', "%PATH%"];
    const { stdout, stderr } = await node(args, { comspec: "./shell.sh", PATHEXT: ".cmd", TEMP: folder });
    expect(stdout, stderr).toMatch(/ \/c "".*tool\.cmd" "a b" "x&y" """" "%%cd:~,%PATH%%cd:~,%""\n$/);
  });

  test("ships the licences of the packages that it has code from", () => {
    const packages = readFileSync(cli, "utf8").match(/(?<=^\/\/ .*node_modules\/)[^/]+/gm);
    const licences = readFileSync(join(cli, "../bundled-licences.txt"), "utf8");
    expect(packages).toContain("cross-spawn");
    for (const name of packages)
      expect(licences).toMatch(new RegExp(`^${name} \\d.*\\n\\n[^]*?Copyright`, "m"));
  });

  test("passes on a failing exit code, also with findings", async () => {
    const result = await reiterable(["run", "--", "node", "--eval", `${BUG} process.exit(7);`]);
    expect(result).toMatchObject({ code: 7, reports: [{}] });
  });

  test.each([[["--"]], [[]]])("hands over the arguments as they are, after %j", async (separator) => {
    const args = ["--help", "--", "--throw", "a b", "", "$HOME", "*", `"'\\`];
    const { stdout } = await reiterable(["run", ...separator, "node", "arguments.js", ...args]);
    expect(JSON.parse(stdout)).toEqual(args);
  });

  test("keeps NODE_OPTIONS", async () => {
    const args = ["run", "--", "node", "--eval", `console.log(preloaded); ${BUG}`];
    const result = await reiterable(args, { NODE_OPTIONS: '--require "./pre load.cjs"' });
    expect(result).toMatchObject({ stdout: "true\n[ 1 ] []\n", reports: [{}] });
  });

  test("--throw stops the program at the second pass", async () => {
    const stderr = expect.stringContaining("The iterator was consumed");
    expect(await reiterable(["run", "--throw", "--", "node", "bug.js"])).toMatchObject({
      code: 1,
      stdout: "",
      stderr,
    });
  });

  test.each([
    [["--ignore", "bug.js", "--ignore", "other.js"], {}, 0],
    [["--ignore", "bug.js"], { REITERABLE_IGNORE: "other.js" }, 0],
    [["--ignore", "bug.js"], {}, 1],
  ])("%j with %j leaves %i", async (flags, variables, count) => {
    const { code, reports } = await reiterable(
      ["run", ...flags, "--", "sh", "-c", "node bug.js; node other.js"],
      variables,
    );
    expect([code, reports.length]).toEqual([count, count]);
  });

  test("passes on standard input", async () => {
    const child = start("process.stdin.pipe(process.stdout)");
    child.stdin.end("typed");
    expect(await text(child.stdout)).toBe("typed");
  });

  test("shows a report while the command is still running", async () => {
    const child = start(`${BUG} process.stdin.resume();`);
    const [report] = await once(child.stderr, "data");
    child.stdin.end();
    expect(String(report)).toMatch(/^reiterable: an iterator/);
    expect(await once(child, "exit")).toEqual([1, null]);
  });

  test.each(["SIGINT", "SIGTERM", "SIGHUP"])("passes on %s, and ends as the command does", async (signal) => {
    const exits = [`process.on("${signal}", () => process.exit(9));`, ""].map(async (handler) => {
      const child = start(`${handler} console.log("ready"); process.stdin.resume();`);
      await once(child.stdout, "data");
      child.kill(signal);
      return once(child, "exit");
    });
    expect(await Promise.all(exits)).toEqual([
      [9, null],
      [null, signal],
    ]);
  });

  test("gives a shell's exit code for a command that was killed", async () => {
    expect(await once(start('process.kill(process.pid, "SIGKILL")'), "exit")).toEqual([137, null]);
  });
});
