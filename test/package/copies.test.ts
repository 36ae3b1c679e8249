import { expect, test } from "vitest";
import { linkedProject, node } from "../support/project.js";

const project = linkedProject({
  "both.js": `
    import { createRequire } from "node:module";
    import * as esm from "reiterable";
    import * as esmZod from "reiterable/zod";
    const require = createRequire(import.meta.url);
    const [cjs, cjsZod] = [require("reiterable"), require("reiterable/zod")];
    const caught = (action) => { try { action(); } catch (error) { return error; } };

    const raw = [1].values();
    const guarded = cjs.once(raw);
    [...guarded];
    const invalid = (zod) => caught(() => [...zod.zOneShot(undefined, { min: 1 }).parse([].values())]);
    console.log(JSON.stringify({
      twoCopies: esm.once !== cjs.once,
      sharedRecord: caught(() => esm.once(raw)).code,
      foreignOneShot: caught(() => esm.replay(guarded)).code,
      foreignError: esm.isIterationError(caught(() => cjs.first([])), "EMPTY"),
      foreignBrand: esm.isAsyncReiterable(cjs.replayAsync([])),
      entryPointsShareClasses: [invalid(esmZod) instanceof esm.ValidationError, invalid(cjsZod) instanceof cjs.ValidationError],
    }));`,
});

test("the ESM and CJS copies agree", async () => {
  const { stdout, stderr } = await node(["both.js"], { cwd: project });
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual({
    twoCopies: true,
    sharedRecord: "CONSUMED",
    foreignOneShot: "CONSUMED",
    foreignError: true,
    foreignBrand: true,
    entryPointsShareClasses: [true, true],
  });
});
