import { join } from "node:path";
import { defineConfig } from "vitest/config";
import { aliasTo, rootProjects, RUNNER } from "../../vitest.config.js";

/** These run a compiler or read files, and give the same result whatever this run changes. */
const UNAFFECTED = ["test/package/{advice,rooms}.test.ts"];

/** These are slow, and run in full on the first Node. */
const RELEASE_ONLY = [
  "test/examples/**",
  "test/eslint/robustness.test.ts",
  "test/iteration/memory.test.ts",
  "test/node/spool-process.test.ts",
  "test/cli/check.test.ts",
];

/**
 * The tests of `npm test` once more, with everything changed that can be: the files that ship, ESLint 9, and the Node
 * that runs this, which is 24 and so has iterator helpers.
 */
export default defineConfig(({ mode }) => ({
  root: join(import.meta.dirname, "../.."),
  resolve: {
    alias: [
      ...aliasTo("dist"),
      { find: /^eslint$/, replacement: join(import.meta.dirname, "node_modules/eslint/lib/api.js") },
    ],
  },
  test: {
    ...RUNNER,
    env: { ESLINT_MAJOR: "9" },
    projects: rootProjects(mode === "release" ? UNAFFECTED : [...UNAFFECTED, ...RELEASE_ONLY]),
  },
}));
