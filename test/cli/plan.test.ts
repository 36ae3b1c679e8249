import { join, relative } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { findFiles } from "../../src/cli/check/files/find-files.js";
import { planWithTypes } from "../../src/cli/check/projects/plan.js";
import { folderWith } from "./support.js";

const MODULE = "export {};";

/** Makes the files now, and gives a function that plans them. */
function planner(files) {
  const folder = folderWith(files);
  const inside = (paths) => paths.map((path) => relative(folder, path));
  return (path = ".") =>
    planWithTypes(ts, findFiles([join(folder, path)])).map(({ name, files, compilation, configFault }) => ({
      name: name.replace(/^.*my project\//, ""),
      files: inside(files),
      ambient: inside(compilation.ambientFiles),
      options: compilation.options,
      configFault,
    }));
}

const solution = planner({
  "tsconfig.json": { files: [], references: [{ path: "tsconfig.all.json" }, { path: "gone" }] },
  "tsconfig.all.json": { include: ["*/src", "*/test"], references: [{ path: "." }] },
  "lib/tsconfig.json": { include: ["src"] },
  "lib/src/a.ts": MODULE,
  "lib/test/a.ts": MODULE,
  "web/jsconfig.json": {},
  "web/a.jsx": MODULE,
  "script.mjs": MODULE,
});

test("a file is in one batch, that of the nearest config or reference that lists it", () => {
  expect(solution().map(({ name, files }) => [name, ...files])).toEqual([
    ["lib/tsconfig.json", "lib/src/a.ts"],
    ["tsconfig.all.json", "lib/test/a.ts"],
    ["web/jsconfig.json", "web/a.jsx"],
    ["files outside any tsconfig", "script.mjs"],
  ]);
});

test("a file that is named has the config above it", () => {
  expect(solution("lib/test/a.ts")).toMatchObject([{ name: "tsconfig.all.json", files: ["lib/test/a.ts"] }]);
});

const ambient = planner({
  "tsconfig.json": {},
  "a.ts": MODULE,
  "unrelated.ts": MODULE,
  "env.d.ts": MODULE,
  "augments.ts": `${MODULE}\ndeclare global {}`,
  "script.ts": "function shared() {}",
  "node_modules/@types/node/index.d.ts": "",
});

test("of a config's other files, only those that declare globals are loaded, and Node's types", () => {
  const expected = ["augments.ts", "env.d.ts", "script.ts", "node_modules/@types/node/index.d.ts"];
  expect(ambient("a.ts")).toMatchObject([{ files: ["a.ts"], ambient: expected }]);
});

const paths = { "~/*": ["./src/*"] };
const faulty = planner({
  "extends/tsconfig.json": { extends: "@acme/gone", compilerOptions: { paths, lib: ["es5"] } },
  "extends/a.ts": MODULE,
  "syntax/tsconfig.json": '{ "compilerOptions": ',
  "syntax/a.ts": MODULE,
  "newer/tsconfig.json": { compilerOptions: { target: "es2099" } },
  "newer/a.ts": MODULE,
});

test("a config with a fault gives way to default options, and keeps its aliases", () => {
  const batches = faulty();
  expect(batches.map(({ configFault }) => configFault)).toEqual([
    expect.stringMatching(/extends\/tsconfig\.json: .*@acme\/gone/),
    expect.stringMatching(/newer\/tsconfig\.json: .*target/),
    expect.stringMatching(/syntax\/tsconfig\.json: /),
  ]);
  expect(batches[0].options).toMatchObject({ paths, target: ts.ScriptTarget.ESNext });
  expect(batches[0].options.lib).toBeUndefined();
});

const modules = planner({
  "a/jsconfig.json": { compilerOptions: { target: "es2015", module: "es2020" } },
  "a/a.js": MODULE,
  "b/tsconfig.json": { compilerOptions: { target: "es2020", module: "nodenext" } },
  "b/a.ts": MODULE,
});

test("a config's options stand, unless they would hide async iterators or packages", () => {
  expect(modules().map(({ options }) => [options.target, options.module])).toEqual([
    [ts.ScriptTarget.ESNext, ts.ModuleKind.Preserve],
    [ts.ScriptTarget.ES2020, ts.ModuleKind.NodeNext],
  ]);
});

const strays = planner({
  "a/tsconfig.json": { files: [] },
  "b/tsconfig.json": { files: [] },
  "c/tsconfig.json": { files: [], compilerOptions: { paths } },
  "a/x.ts": MODULE,
  "b/x.js": MODULE,
  "b/env.d.ts": "",
  "c/x.ts": MODULE,
});

test("files outside any config share a batch, unless their aliases differ", () => {
  expect(strays()).toMatchObject([
    { files: ["a/x.ts", "b/x.js"], ambient: ["b/env.d.ts"] },
    { files: ["c/x.ts"], options: { paths } },
  ]);
});

const megabytes = (count) => MODULE + "\n".repeat(count * 1e6);
const large = planner({ "tsconfig.json": {}, "a.ts": megabytes(5), "b.ts": megabytes(1), "c.ts": MODULE });

test("a large project is split, and loses no file", () => {
  expect(large()).toMatchObject([
    { name: "tsconfig.json (part 1 of 2)", files: ["a.ts"] },
    { name: "tsconfig.json (part 2 of 2)", files: ["b.ts", "c.ts"] },
  ]);
});
