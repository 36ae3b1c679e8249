import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { node, ROOT, run, scratchFolder } from "../support/project.js";
import { onLinux, openFiles } from "./open-files.js";

const directory = scratchFolder();
const argsFor = (scenario) => ["--expose-gc", "test/node/spool-child.js", scenario, directory];

function report({ stdout, stderr }) {
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

async function start(scenario) {
  const child = spawn(process.execPath, argsFor(scenario), { cwd: ROOT });
  onTestFinished(() => void child.kill());
  let stderr = "";
  child.stderr.on("data", (text) => (stderr += text));
  await Promise.race([once(child.stdout, "data"), once(child, "close")]);
  expect(stderr).toBe("");
  return child;
}

test("1 GiB, read twice, stays under 200 MB of resident memory", async () => {
  const { counts, digests, peakBytes } = report(await node(argsFor("gibibyte")));
  expect({ counts, digests }).toEqual({ counts: [16_384, 16_384], digests: 1 });
  expect(peakBytes).toBeLessThan(200e6);
});

describe.runIf(onLinux)("on Linux", () => {
  test("a million rows share their system calls, and hold no memory", async () => {
    const { counts, writeCalls, grewBy } = report(await node(argsFor("rows")));
    expect(counts).toEqual([1e6, 1e6]);
    expect(writeCalls).toBeGreaterThan(0);
    expect(writeCalls).toBeLessThan(1000);
    expect(grewBy).toBeLessThan(2e6);
  });

  test("a write that the system refuses reaches every reader, after the same items", async () => {
    const limited = ["-c", 'ulimit -f 2000; exec "$@"', "sh", process.execPath, ...argsFor("failed write")];
    const { passes, sourceClosed } = report(await run("sh", limited));
    expect(passes[0].items).toBeGreaterThan(10);
    expect(passes).toEqual(Array(3).fill({ items: passes[0].items, code: "EFBIG" }));
    expect(sourceClosed).toBe(true);
  });

  test("SIGKILL leaves no file", async () => {
    const child = await start("hang");
    expect(openFiles(directory, child.pid)).toHaveLength(1);
    child.kill("SIGKILL");
    await once(child, "exit");
    expect(readdirSync(directory)).toEqual([]);
  });

  test("a spool that is dropped unclosed frees its file, with no warning", async () => {
    expect(openFiles(directory, (await start("abandoned")).pid)).toEqual([]);
  });
});
