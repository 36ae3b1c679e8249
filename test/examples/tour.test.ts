import { expect, test } from "vitest";
import { node } from "../support/project.js";

const tour = node(["--import", "tsx", "examples/tour/run.ts"]);

test("the tour shows the bug, the compiler's error, the runtime error and the cure", async () => {
  const { code, stdout } = await tour;
  expect(stdout).toMatch(
    /^Infinity$[^]*^error TS2345[^]*pass replay\(iterator\)[^]*^CONSUMED: prices [^]*^3$/m,
  );
  expect(code).toBe(0);
});

test("the tour shows the detector's report, with both places of the bug", async () => {
  const { stdout } = await tour;
  expect(stdout).toMatch(
    /^reiterable: an iterator .*\n.*bug\.ts:3:\d+\n.*bug\.ts:4:\d+\n[^]*: 1 finding\.$/m,
  );
});

test("the tour shows what check reports for the bug", async () => {
  const { stdout } = await tour;
  expect(stdout).toMatch(
    /^bug\.ts:11:\d+ .*reiterable\/no-reuse\nreiterable check: 1 file checked, 2 reports\.$/m,
  );
});
