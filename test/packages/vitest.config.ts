import { defineConfig } from "vitest/config";
import base from "../../vitest.config.js";

/** These tests need `npm ci` in this folder. */
export default defineConfig((environment) => {
  const config = base(environment);
  return { ...config, root: import.meta.dirname, test: { ...config.test, include: ["**/*.test.ts"] } };
});
