import { defineConfig } from "vitest/config";
import { RUNNER } from "../../vitest.config.js";

export default defineConfig(({ mode }) => ({
  test: {
    ...RUNNER,
    include: ["test/compat/*.test.ts"],
    globalSetup: "test/compat/pack.ts",
    provide: { isRelease: mode === "release" },
  },
}));
