import { expect, test } from "vitest";
import { node } from "../support/project.js";

test("the tour shows the bug, the compiler's error, the runtime error and the cure", async () => {
  const { code, stdout } = await node(["--import", "tsx", "examples/tour/run.ts"]);
  expect(stdout).toMatch(
    /^Infinity$[^]*^error TS2345[^]*pass replay\(iterator\)[^]*^CONSUMED: prices [^]*^3$/m,
  );
  expect(code).toBe(0);
});
