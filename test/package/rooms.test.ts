import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ROOT } from "../support/project.js";

const CORE = [
  "ignore.ts",
  "shapes.ts",
  "stream-shapes.ts",
  "types",
  "errors",
  "sources",
  "guards",
  "iteration",
  "wrappers",
];
const ALLOWED = {
  ...Object.fromEntries(CORE.map((room, at) => [room, CORE.slice(0, at + 1)])),
  "index.ts": CORE,
  zod: [...CORE, "zod"],
  node: [...CORE, "node"],
  detect: [...CORE.slice(0, CORE.indexOf("errors") + 1), "detect"],
  eslint: ["eslint"],
  cli: ["detect", "eslint", "cli"],
};

const roomOf = (file) => file.split("/")[0];
const files = readdirSync(join(ROOT, "src"), { recursive: true })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => name.replaceAll("\\", "/"));

const imports = new Map(
  files.map((file) => {
    const { importedFiles } = ts.preProcessFile(readFileSync(join(ROOT, "src", file), "utf8"));
    const relative = importedFiles.map(({ fileName }) => fileName).filter((name) => name.startsWith("."));
    return [file, relative.map((name) => posix.join(posix.dirname(file), name.replace(/\.js$/, ".ts")))];
  }),
);

function reachedFrom(starts) {
  const reached = new Set(starts);
  for (const file of reached) for (const next of imports.get(file) ?? []) reached.add(next);
  return reached;
}

test("a room imports only from the rooms above it", () => {
  const wrong = files.flatMap((file) =>
    imports
      .get(file)
      .filter((target) => !ALLOWED[roomOf(file)].includes(roomOf(target)))
      .map((target) => `${file} -> ${target}`),
  );
  expect(wrong).toEqual([]);
});

test("there is no import cycle", () => {
  expect(files.filter((file) => reachedFrom(imports.get(file)).has(file))).toEqual([]);
});

test("every file is reached from an entry point", () => {
  const reached = reachedFrom(
    files.filter((file) => /^((zod|node|eslint|detect|cli)\/)?index\.ts$/.test(file)),
  );
  expect(files.filter((file) => !reached.has(file))).toEqual([]);
});
