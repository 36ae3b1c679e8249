import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path: string) => fileURLToPath(new URL(`src/${path}`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^reiterable$/, replacement: source("index.ts") },
      { find: /^reiterable\/(\w+)$/, replacement: source("$1/index.ts") },
    ],
  },
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["**/node_modules/**", "test/compat/**"],
    // Several tests start a real compiler, linter or package manager.
    testTimeout: 120_000,
    hookTimeout: 240_000,
  },
});
