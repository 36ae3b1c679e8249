import { fileURLToPath } from "node:url";
import { defineConfig, mergeConfig } from "vitest/config";
import base from "../../../vitest.config.js";

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

/** The plugin's own tests, with ESLint 9 in the place of ESLint 10. */
export default defineConfig((environment) => {
  const config = mergeConfig(base(environment), {
    root: here("../../.."),
    resolve: { alias: [{ find: /^eslint$/, replacement: here("node_modules/eslint/lib/api.js") }] },
  });
  return {
    ...config,
    test: { ...config.test, include: ["test/eslint/*.test.ts"], env: { ESLINT_MAJOR: "9" } },
  };
});
