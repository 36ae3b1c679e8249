import { defineConfig } from "vitest/config";
import { aliasTo, RUNNER } from "../../vitest.config.js";

/** These tests need `npm ci` in this folder. */
export default defineConfig({
  root: import.meta.dirname,
  resolve: { alias: aliasTo("src") },
  test: { ...RUNNER, include: ["**/*.test.ts"] },
});
