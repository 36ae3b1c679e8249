import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT } from "../../support/project.js";
import { detectorProject, placeMarked } from "../support.js";

// Compiling drops the first lines, so a place is right only if it was mapped.
const SOURCE = `export interface Summary {
  total: number;
  count: number;
}

export function summarize(prices: Iterable<number>): Summary {
  let total = 0;
  for (const price of prices) total += price; // first
  return { total, count: [...prices].length }; // second
}

export async function sizes(chunks: AsyncIterable<string>): Promise<number> {
  let size = 0;
  for await (const chunk of chunks) size += chunk.length; // once
  for await (const chunk of chunks) size += chunk.length; // again
  return size;
}
`;

const suite = (imports, source) => `${imports}
  import { equal } from "node:assert";
  import { Readable } from "node:stream";
  import { sizes, summarize } from "./${source}";
  describe("correct", () => {
    test("total", () => equal(summarize([2, 4]).total, 6));
    test("size", async () => equal(await sizes({ async *[Symbol.asyncIterator]() { yield "a"; } }), 2));
  });
  describe("wrong", () => {
    test("total", () => equal(summarize([2, 4].values()).total, 6));
    test("size", async () => equal(await sizes(Readable.from(["a"])), 1));
  });`;

const tsJest = (target) => [
  "ts-jest",
  { diagnostics: false, tsconfig: { target, module: "commonjs", isolatedModules: true } },
];
const jestConfig = {
  transform: { "^.*es2017.*\\.ts$": tsJest("es2017"), "\\.ts$": tsJest("es2022") },
  cacheDirectory: "<rootDir>/cache",
};
const VITEST = [join(ROOT, "node_modules/vitest/vitest.mjs"), "run", "--globals"];

/** A runner is slow to start, so each runs once, and one of each kind again with `--throw`. */
const RUNNERS = [
  ...["forks", "threads", "vmThreads"].map((pool) => ({
    name: `Vitest with ${pool}`,
    args: [...VITEST, `--pool=${pool}`],
    triesThrow: pool === "vmThreads",
  })),
  {
    name: "Jest",
    args: [join(import.meta.dirname, "node_modules/jest/bin/jest.js"), "--runInBand"],
    // For ES2017, TypeScript turns `for await` into calls of a helper.
    sources: ["es2017", "es2022"],
    peers: import.meta.dirname,
    manifest: { jest: jestConfig },
    separator: " ",
  },
  {
    name: "node --test",
    args: ["--import", "tsx", "--test", "summary.test.ts"],
    imports: 'import { describe, test } from "node:test";',
  },
];

describe.each(RUNNERS)("$name", (runner) => {
  const { args, peers, sources = ["summary"], manifest = { type: "module" }, imports = "" } = runner;
  const { separator = " > ", triesThrow = true } = runner;
  const files = sources.flatMap((name) => [
    [`${name}.ts`, SOURCE],
    [`${name}.test.ts`, suite(imports, name)],
  ]);
  const { reiterable } = detectorProject({ "package.json": manifest, ...Object.fromEntries(files) }, peers);
  const runTests = (...flags) => reiterable(["run", ...flags, "--", "node", ...args]);

  test("a green suite turns red, with the names of the tests and places in the TypeScript source", async () => {
    const { code, stdout, stderr, reports } = await runTests();
    expect(stdout + stderr).toMatch(new RegExp(`${4 * sources.length} passed|pass 4`));
    const expected = sources.flatMap((name) => {
      const at = (word) => expect.stringMatching(placeMarked(word, `${name}.ts`, SOURCE));
      const inTest = (title) => expect.stringContaining(`  in test:       wrong${separator}${title}\n`);
      return [
        { first: at("once"), second: at("again"), text: inTest("size") },
        { first: at("first"), second: at("second"), text: inTest("total") },
      ];
    });
    expect(reports.sort((one, other) => (one.first < other.first ? -1 : 1))).toMatchObject(expected);
    expect(code).toBe(1);
  });

  if (triesThrow)
    test("--throw fails the wrong tests themselves", async () => {
      const { stdout, stderr } = await runTests("--throw");
      const count = 2 * sources.length;
      expect(stdout + stderr).toMatch(new RegExp(`${count} failed\\W+${count} passed|pass 2\\W+fail 2`));
    });
});
