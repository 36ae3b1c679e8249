import { beforeAll, expect, test } from "vitest";
import { LEGAL_USES, LEGAL_USES_OF_HELPERS } from "./cases/legal-uses.js";
import { projectOfCases } from "./cases/run-cases.js";
import { MAJOR, WATCHED } from "./support.js";

const uses = { ...LEGAL_USES, ...(MAJOR >= 22 && LEGAL_USES_OF_HELPERS) };
const runCases = projectOfCases(Object.values(uses));

// To throw in time, the detector takes a turn longer for each async step, and judges a listener at once.
const CHANGED_BY_THROW = ["the order of async steps", "a request whose events are emitted again"];

let plain, watched, throwing;
beforeAll(async () => {
  [plain, watched, throwing] = await Promise.all([
    runCases([]),
    runCases(WATCHED),
    runCases(WATCHED, { REITERABLE_THROW: "1" }),
  ]);
});

test.each(Object.keys(uses).map((name, n) => ({ name, n })))(
  "$name: no report, and no change",
  ({ name, n }) => {
    expect(plain[n].stdout).not.toContain("threw");
    expect(plain[n].stdout).not.toBe("");
    expect(watched[n]).toEqual({ stdout: plain[n].stdout, stderr: "", reports: [] });
    if (!CHANGED_BY_THROW.includes(name)) expect(throwing[n]).toEqual(watched[n]);
  },
);
