import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

/** What every suite shares. */
export const RUNNER = {
  // By default Vitest leaves a core idle, which is half of a small machine.
  maxWorkers: "100%",
  // Several tests start a real compiler, linter or package manager.
  testTimeout: 300_000,
  hookTimeout: 300_000,
};

/** Makes the package's own name mean its source, or the files that ship. */
export const aliasTo = (files: "src" | "dist") => [
  { find: /^reiterable$/, replacement: path(files === "dist" ? "dist/index.js" : "src/index.ts") },
  { find: /^reiterable\/(\w+)$/, replacement: path(files === "dist" ? "dist/$1.js" : "src/$1/index.ts") },
];

/** These install polyfills or the detector for good. */
const ISOLATED = ["test/iteration/helpers.test.ts", "test/detect/**/*.test.ts"];

/** The tests that need only the root's packages, less those in `skipped`. */
export function rootProjects(skipped: string[] = []) {
  const exclude = ["**/node_modules/**", "test/compat/**", "test/**/packages/**", ...skipped];
  return [
    // These leave every global as it was, so they can share a process, with one loaded compiler, library and zod.
    {
      extends: true,
      test: {
        name: "shared",
        include: ["test/**/*.test.ts"],
        exclude: [...exclude, ...ISOLATED],
        isolate: false,
      },
    },
    { extends: true, test: { name: "isolated", include: ISOLATED, exclude } },
  ];
}

// `vitest run --mode built` tests the files that ship.
export default defineConfig(({ mode }) => ({
  resolve: { alias: aliasTo(mode === "built" ? "dist" : "src") },
  test: { ...RUNNER, projects: rootProjects() },
}));
