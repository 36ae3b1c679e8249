import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

// `vitest run --mode built` tests the files that ship.
export default defineConfig(({ mode }) => ({
  resolve: {
    alias: [
      { find: /^reiterable$/, replacement: path(mode === "built" ? "dist/index.js" : "src/index.ts") },
      { find: /^reiterable\/(\w+)$/, replacement: path(mode === "built" ? "dist/$1.js" : "src/$1/index.ts") },
    ],
  },
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["**/node_modules/**", "test/compat/**", "test/packages/**", "test/detect/packages/**"],
    // Several tests start a real compiler, linter or package manager.
    testTimeout: 120_000,
    hookTimeout: 240_000,
  },
}));
