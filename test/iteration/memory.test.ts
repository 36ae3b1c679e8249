import { expect, test } from "vitest";
import { node } from "../support/project.js";

const CEILING = 2_000_000;

async function retained(name) {
  const { stdout, stderr } = await node(["--expose-gc", "test/iteration/heap-probe.js", name]);
  expect(stderr).toBe("");
  return parseInt(stdout);
}

test.each([
  "tee in lockstep",
  "tee with a steady gap",
  "tee of large items",
  "tee after the slow branch caught up",
  "tee after the slow branch closed",
  "a closed tee branch whose sibling lags",
  "partition with one side closed",
  "peekable",
  "seekable with a history of 100",
  "seekable with no history",
  "one long seek",
  "teeAsync in lockstep",
  "partitionAsync in a long search",
  "a source that outlives its replay",
  "closed passes over a quiet replay",
])("%s keeps under 2 MB of heap", async (name) => {
  expect(await retained(name)).toBeLessThan(CEILING);
});

test("the probe sees the backlog of an open branch", async () => {
  expect(await retained("control")).toBeGreaterThan(10 * CEILING);
});
