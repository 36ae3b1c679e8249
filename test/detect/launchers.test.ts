import { once } from "node:events";
import { spawn } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { beforeAll, describe, expect, test } from "vitest";
import { detectorProject, MAJOR, NODE } from "./support.js";

const BUG = `const it = [1].values(); [...it]; [...it];`;
const PERMISSION = MAJOR >= 22 ? "--permission" : "--experimental-permission";
const SANDBOX = `${PERMISSION} --no-warnings --allow-fs-read=./sandbox/`;

/** Ways to lose NODE_OPTIONS. Each starts `file`, which has a bug. */
const WATCHED = {
  "a script that sets NODE_OPTIONS": `execSync("NODE_OPTIONS=--no-warnings node " + file)`,
  "the same, with another node first on the PATH": `
    execSync("NODE_OPTIONS= node " + file, { env: { ...process.env, PATH: resolve("bin") + ":" + PATH } })`,
  "an environment with only PATH and NODE_OPTIONS": `spawnSync("node", [file], { env: { PATH, NODE_OPTIONS } })`,
  "an empty environment": `await once(spawn(process.execPath, [file], { env: {} }), "exit")`,
  "execFileSync with options of its own": `execFileSync(process.execPath, [file], { env: { NODE_OPTIONS: "--no-warnings" } })`,
  "a shell with an empty environment": `spawnSync("node " + file, { shell: true, env: { PATH } })`,
  "a script's own argument that looks like a flag": `execSync("node " + file + " ${PERMISSION}")`,
  "a worker with an empty environment": `await once(new Worker("./" + file, { env: {} }), "exit")`,
  "a fork after NODE_OPTIONS is deleted": `delete process.env.NODE_OPTIONS; await once(fork(file), "exit")`,
  "a worker with its own flags, after that": `await once(new Worker("./" + file, { execArgv: [] }), "exit")`,
};

/** Each starts a correct program that prints whether it may read outside its folder. */
const SANDBOXED = [
  `spawnSync(process.execPath, "${SANDBOX}".split(" ").concat("sandbox/app.cjs"), shown)`,
  `execSync("node ${SANDBOX} sandbox/app.cjs", shown)`,
  `execSync(process.execPath + " ${SANDBOX} sandbox/app.cjs", shown)`,
  `execSync('NODE_OPTIONS="$NODE_OPTIONS ${PERMISSION}" node --no-warnings --allow-fs-read=./sandbox/ sandbox/app.cjs', shown)`,
];

const launcher = (lines) => `
  import { execFileSync, execSync, fork, spawn, spawnSync } from "node:child_process";
  import { once } from "node:events";
  import { resolve } from "node:path";
  import { Worker } from "node:worker_threads";
  const { PATH, NODE_OPTIONS } = process.env;
  const shown = { stdio: "inherit" };
  ${lines.map((line, n) => `{ const file = "bug-${n}.js"; ${line}; }`).join("\n")}`;

const { folder, env, cli, reiterable } = detectorProject({
  ...Object.fromEntries(Object.keys(WATCHED).map((_, n) => [`bug-${n}.js`, BUG])),
  "watched.js": launcher(Object.values(WATCHED)),
  "sandboxed.js": launcher(SANDBOXED),
  "sandbox/app.cjs": `console.log(process.permission.has("fs.read", require("os").tmpdir()), process.permission.has("fs.write"));`,
  "lost.js": launcher([`execSync("NODE_OPTIONS= " + process.execPath + " " + file)`]),
  "as-bun.cjs": `Object.defineProperty(process.versions, "bun", { value: "1" });`,
  "outlives.js": launcher([
    `console.log("ready"); await once(process.stdin.resume(), "end"); execSync("node --print 1", shown)`,
  ]),
});
mkdirSync(join(folder, "bin"));
symlinkSync(NODE, join(folder, "bin/node"));

describe("a launcher that loses NODE_OPTIONS", () => {
  let result;
  beforeAll(async () => void (result = await reiterable(["run", "--strict", "node", "watched.js"])));

  test.each(Object.keys(WATCHED).map((name, n) => ({ name, n })))("is watched: $name", ({ n }) => {
    expect(result.reports.filter(({ second }) => second.startsWith(`bug-${n}.js:`))).toHaveLength(1);
  });

  test("is counted, unless it starts a worker", () => {
    expect(result).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/: 9 processes were watched\.\n$/),
    });
  });
});

test.concurrent("the shim hands on every variable as it is, and takes itself off the PATH", async () => {
  const variables = { "INPUT_MY-NAME": "a b", options: "mine", flag: "mine" };
  const { stdout } = await reiterable(
    ["run", "env", "node", "--print", "JSON.stringify(process.env)"],
    variables,
  );
  expect(JSON.parse(stdout)).toMatchObject({ ...variables, PATH: env.PATH, TURBO_FORCE: "true" });
});

describe.concurrent("what is not watched", () => {
  test("a sandbox stays as it was, and is listed", async () => {
    const { code, stdout, stderr } = await reiterable(["run", "node", "sandboxed.js"]);
    expect(stdout).toBe("false false\n".repeat(SANDBOXED.length));
    expect(stderr.match(/not watched: \w+ sandbox\/app\.cjs\. .*permission model/g)).toHaveLength(
      SANDBOXED.length,
    );
    expect(stderr).toMatch(/: 1 process was watched\.\n$/);
    expect(code).toBe(0);
  });

  test.each([
    [["true"], /^reiterable run: no Node process was watched\.\n$/],
    [["node", PERMISSION, "--allow-fs-read=*", "bug-0.js"], /not watched: node bug-0\.js\. /],
    [["node", "lost.js"], /not watched: sh bug-0\.js\. Its command line replaces NODE_OPTIONS/],
    [
      ["sh", "-c", 'node --version; NODE_OPTIONS="--require ./as-bun.cjs $NODE_OPTIONS" node bug-0.js'],
      /not watched: bun bug-0\.js\. The detector works only in Node/,
    ],
  ])("--strict fails %j", async (command, line) => {
    const result = await reiterable(["run", "--strict", "--", ...command]);
    expect(result).toMatchObject({ code: 2, stderr: expect.stringMatching(line) });
  });
});

test.concurrent("a process inside two runs reports to the inner one", async () => {
  const inner = ["node", cli, "run", "--", "sh", "-c", "NODE_OPTIONS= node bug-0.js; node bug-1.js"];
  const { code, stderr, reports } = await reiterable(["run", "--ignore", "bug-1.js", "--", ...inner]);
  expect({ code, reports }).toMatchObject({
    code: 1,
    reports: [{ second: expect.stringMatching(/^bug-0/) }],
  });
  expect(stderr).toMatch(/1 finding\.\n.* 2 processes were watched\.\n.* watched\.\n$/);
});

test.concurrent("a process that outlives the run can still start Node", async () => {
  // The shell ends when it has read the first line that the program prints, and the program goes on.
  const line = "exec 4<&0; mkfifo pipe; node outlives.js <&4 >pipe & exec 5<pipe; read -r _ <&5; cat <&5 &";
  const keeper = spawn("cat", { stdio: ["pipe", "pipe", "ignore"] });
  const child = spawn(NODE, [cli, "run", "sh", "-c", line], {
    cwd: folder,
    env,
    stdio: [keeper.stdout, "pipe", "ignore"],
  });
  const output = text(child.stdout);
  await once(child, "exit");
  keeper.stdin.end();
  expect(await output).toBe("1\n");
});
