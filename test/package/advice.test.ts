import { expect, test } from "vitest";
import { linkedProject, node, TSC } from "../support/project.js";

const ONE_SHOTS = ["(function* () { yield 1; })()", "new Map<string, number>().values()", "once([1])"];

const project = linkedProject({
  "mean.ts": `import { once, type Reiterable } from "reiterable";
    declare function mean(xs: Reiterable<number>): number;
    ${ONE_SHOTS.map((argument) => `mean(${argument});`).join("\n")}`,
});

test("the compiler's message for a one-shot names the cure", async () => {
  const { stdout } = await node([TSC, "--noEmit"], { cwd: project });
  const errors = stdout.split(/^mean\.ts/m).slice(1);
  expect(errors).toHaveLength(ONE_SHOTS.length);
  for (const error of errors) {
    expect(error).toContain(
      "This is a one-shot iterator: pass replay(iterator), or collect it with [...iterator]",
    );
  }
});
