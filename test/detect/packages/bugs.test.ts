import { beforeAll, describe, expect, test } from "vitest";
import { BUGS } from "./bugs.js";
import { runPrograms } from "./programs.js";

const runBugs = runPrograms(BUGS.map(({ program }) => program));
const runCured = runPrograms(BUGS.map(({ program, cure }) => program.replace(...cure)));

let bugs, cured;
beforeAll(async () => {
  [bugs, cured] = await Promise.all([runBugs({ MAY_HANG: "1" }), runCured()]);
});

describe.each(BUGS.map((bug, n) => ({ ...bug, n })))(
  "$name",
  ({ n, kind, second, advice = "", wrong, right }) => {
    test("is reported once", () => {
      expect(bugs[n]).toMatchObject({
        stdout: `${wrong}\n`,
        reports: [
          { text: expect.stringContaining(`${kind} was read twice`), second: expect.stringMatching(second) },
        ],
      });
      expect(bugs[n].reports[0].text.split("cure: ")[1]).toContain(advice);
    });

    test("is not reported once it is cured", () => {
      expect(cured[n]).toMatchObject({ stdout: `${right}\n`, reports: [] });
    });
  },
);
