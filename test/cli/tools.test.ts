import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT } from "../support/project.js";
import { BUG, check, folderWith } from "./support.js";

const TOOLS = ["eslint", "typescript-eslint", "typescript"];
const NPX = "\n  npx -p reiterable -p eslint@10 -p typescript-eslint@8 -p typescript@6 reiterable check\n";

/** Only the manifest of these is there, so to load one would fail the run. */
const manifests = (versions) =>
  Object.fromEntries(
    Object.entries(versions).map(([name, version]) => [`node_modules/${name}/package.json`, { version }]),
  );

function withTools(folder, names = TOOLS) {
  for (const name of names) {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(ROOT, "node_modules", name), link, "junction");
  }
  return folder;
}

// A copy of the package with nothing beside it.
const alone = folderWith({});
for (const name of ["dist", "package.json"]) cpSync(join(ROOT, name), join(alone, name), { recursive: true });
const cli = join(alone, "dist/cli.js");

const project = (versions = {}) => folderWith({ "a.ts": BUG, ...manifests(versions) });
const FOUND = { code: 1, reports: ["a.ts:3"], stderr: "" };

describe.concurrent("the tools are found", () => {
  const complete = withTools(project());
  test("in the project", async () => {
    expect(await check(complete, ["--no-types"], { cli })).toMatchObject(FOUND);
  });

  const old = project({ eslint: "8.57.0", "typescript-eslint": "8.0.0", typescript: "7.0.0" });
  test("beside the package, if the project's do not fit", async () => {
    expect(await check(old, ["--no-types"])).toMatchObject(FOUND);
  });

  const [partial, npxFolder] = [
    withTools(project(), ["eslint"]),
    withTools(folderWith({}), ["typescript-eslint"]),
  ];
  test("where npx -p puts those that the project lacks", async () => {
    const env = { PATH: join(npxFolder, "node_modules/.bin") };
    expect(await check(partial, ["--no-types"], { cli, env })).toMatchObject(FOUND);
  });
});

describe.concurrent("a tool that is not found", () => {
  test.each([
    [project(), "cannot find eslint, and", "eslint@10 typescript-eslint@8 typescript@6"],
    [
      project({ eslint: "9.0.0", typescript: "5.4.0" }),
      "cannot find typescript-eslint.",
      "typescript-eslint@8",
    ],
  ])("is named with the commands that get it (%#)", async (folder, fault, packages) => {
    const { code, stdout, stderr } = await check(folder, [], { cli });
    expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
    for (const text of [fault, NPX, `\n  npm install -D ${packages}\n`]) expect(stderr).toContain(text);
  });

  const fitting = { eslint: "9.0.0", "typescript-eslint": "8.0.0", typescript: "4.8.4" };
  test.each(
    [
      ["eslint", "8.57.1"],
      ["typescript-eslint", "7.18.0"],
      ["typescript", "4.7.4"],
      ["typescript", "7.0.2"],
    ].map(([name, version]) => [name, version, project({ ...fitting, [name]: version })]),
  )("%s %s is named, with no advice to replace it", async (name, version, folder) => {
    const { code, stderr } = await check(folder, [], { cli });
    expect(code).toBe(2);
    for (const text of [`check cannot use ${name} ${version}. `, NPX]) expect(stderr).toContain(text);
    expect(stderr).not.toContain("npm install");
  });
});
