import { join } from "node:path";
import { ESLint } from "eslint";
import reiterable from "reiterable/eslint";
import tseslint from "typescript-eslint";
import { beforeAll, describe, expect, test } from "vitest";
import { linkedProject, node, TSC } from "../support/project.js";
import { hasHelpers } from "../support/runtime.js";
import { BUGS } from "./cases.js";

function edited(program, edits) {
  return edits.reduce((text, [from, to]) => {
    if (!text.includes(from)) throw new Error(`The program has no "${from}".`);
    return text.replace(from, to);
  }, `import * as lib from "reiterable";${program}`);
}

const files = BUGS.flatMap(({ program, typed, guarded, cured }, index) =>
  Object.entries({ bug: [], typed, guarded, cured })
    .filter(([, edits]) => edits)
    .map(([variant, edits]) => [`${variant}-${index}.ts`, edited(program, edits)]),
);
const project = linkedProject(Object.fromEntries(files));

let compilerOutput;
let reports;
beforeAll(async () => {
  compilerOutput = (await node([TSC], { cwd: project })).stdout;
  const languageOptions = {
    parser: tseslint.parser,
    parserOptions: { projectService: true, tsconfigRootDir: project },
  };
  const overrideConfig = [{ files: ["*.ts"], languageOptions }, reiterable.configs.recommended];
  reports = await new ESLint({ cwd: project, overrideConfigFile: true, overrideConfig }).lintFiles([
    "{bug,cured}-*.ts",
  ]);
});

describe.each(BUGS.map((bug, index) => ({ ...bug, index })))("$name", (bug) => {
  const runs = hasHelpers || !bug.needsHelpers;
  const file = (variant) => `${variant}-${bug.index}`;
  const run = (variant) =>
    node([`${file(variant)}.js`], { cwd: project, env: { ...process.env, FORCE_COLOR: "0" } });
  const typeErrors = (variant) =>
    compilerOutput.split("\n").filter((line) => line.startsWith(`${file(variant)}.ts`));
  function rules(variant) {
    const { messages } = reports.find(({ filePath }) => filePath === join(project, `${file(variant)}.ts`));
    return [...new Set(messages.map(({ ruleId }) => ruleId.replace("reiterable/", "")))];
  }

  test.runIf(runs)("is silent as written", async () => {
    expect(typeErrors("bug")).toEqual([]);
    expect(await run("bug")).toMatchObject({ code: 0, stdout: `${bug.wrong}\n` });
  });

  test(bug.lint.length > 0 ? "is stopped by the lint rules" : "is out of the lint rules' sight", () => {
    expect(rules("bug")).toEqual(expect.arrayContaining(bug.lint));
    expect(rules("bug").length > 0).toBe(bug.lint.length > 0);
  });

  test.runIf(bug.typed)("is stopped by the types", () => {
    expect(typeErrors("typed")[0]).toMatch(/error TS(2322|2345|2741).*Reiterable</);
  });

  test.runIf(bug.guarded && runs)("is stopped at run time", async () => {
    const stderr = expect.stringContaining(`code: '${bug.code ?? "CONSUMED"}'`);
    expect(await run("guarded")).toMatchObject({ code: 1, stdout: "", stderr });
  });

  test("has a cure", async () => {
    expect([typeErrors("cured"), rules("cured")]).toEqual([[], []]);
    if (runs) expect(await run("cured")).toMatchObject({ code: 0, stdout: `${bug.right}\n` });
  });
});
