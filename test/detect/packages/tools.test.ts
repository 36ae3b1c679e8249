import { cpSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../../support/project.js";
import { detectorProject } from "../support.js";

const { folder, node, reiterable } = detectorProject({
  "eslint.config.js": `import { configs } from "typescript-eslint"; export default configs.stylistic;`,
  "index.html": `<script type="module">import * as all from "./src/index.ts"; console.log(all);</script>`,
  "tsconfig.json": {
    compilerOptions: { strict: true, noEmit: true, lib: ["es2022"], types: [], skipLibCheck: true },
    include: ["src/errors"],
  },
});
cpSync(join(ROOT, "src"), join(folder, "src"), { recursive: true });

/** Removes the files that a tool wrote, and returns their text. */
function takeOutput() {
  const entries = readdirSync(join(folder, "out"), { recursive: true, withFileTypes: true });
  const files = entries
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name));
  const texts = files.sort().map((file) => readFileSync(file, "utf8"));
  rmSync(join(folder, "out"), { recursive: true });
  return texts.join("");
}

test.each([
  ["typescript/bin/tsc --listFiles", (stdout) => stdout],
  ["eslint/bin/eslint.js src/errors --format json", (stdout) => stdout],
  ["prettier/bin/prettier.cjs src/errors", (stdout) => stdout],
  ["vite/bin/vite.js build --outDir out", takeOutput],
])("%s draws no report, and gives the same result", async (line, resultOf) => {
  const args = `node_modules/${line}`.split(" ");
  const outcome = ({ code, stdout, reports }) => ({ code, reports, result: resultOf(stdout) });
  const plain = outcome(await node(args));
  expect(plain.result.length).toBeGreaterThan(1000);
  expect(outcome(await reiterable(["run", "--", "node", ...args]))).toEqual(plain);
});
