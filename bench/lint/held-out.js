// Scores the rules on the model-labelled programs in `held-out/`. Do not tune the rules on these.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { linterFor } from "./linter.js";

const root = mkdtempSync(join(tmpdir(), "reiterable-held-out-"));
const fromHere = (path) => join(import.meta.dirname, path);
const compilerOptions = {
  strict: true,
  target: "esnext",
  module: "nodenext",
  allowJs: true,
  checkJs: true,
  jsx: "preserve",
  types: ["node"],
  typeRoots: [fromHere("../../node_modules/@types")],
  paths: { reiterable: [fromHere("../../dist/index.d.ts")] },
};
writeFileSync(join(root, "tsconfig.json"), JSON.stringify({ compilerOptions }));
writeFileSync(join(root, "package.json"), JSON.stringify({ type: "module" }));

for (const group of ["bugs", "correct"]) {
  mkdirSync(join(root, group));
  const [, ...parts] = readFileSync(fromHere(`held-out/${group}.txt`), "utf8").split(/^=== (.*)\n/m);
  for (let at = 0; at < parts.length; at += 2) writeFileSync(join(root, group, parts[at]), parts[at + 1]);
}

/** `x.ts` and `x.lib.ts` are one program, which counts as reported if either file is. */
async function score(group, typed) {
  const results = await linterFor(root, { typed }).lintFiles([group]);
  if (results.some(({ fatalErrorCount }) => fatalErrorCount > 0)) throw new Error("A program did not parse.");
  const count = (files) => new Set(files.map(({ filePath }) => basename(filePath).split(".")[0])).size;
  return `${count(results.filter(({ messages }) => messages.length > 0))} of ${count(results)}`;
}

for (const typed of [true, false]) {
  const [bugs, correct] = [await score("bugs", typed), await score("correct", typed)];
  console.log(`${typed ? "typed" : "untyped"}: reported ${bugs} bugs and ${correct} correct programs`);
}
rmSync(root, { recursive: true });
