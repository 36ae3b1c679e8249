import { defineConfig } from "vitest/config";
import { RUNNER } from "../../../vitest.config.js";

const OWN = "test/detect/*.test.ts";
const PACKAGES = "test/detect/packages/*.test.ts";
/** Test runners and real bugs go through Node's streams and module hooks, which differ between versions. */
const PACKAGES_BY_VERSION = "test/detect/packages/{bugs,correct-programs,runners}.test.ts";

/** `npm test` runs the detector's own tests on Node 20, and `npm run test:built` on 24. */
const ON_EVERY_CHANGE = { 20: [PACKAGES], 22: [OWN], 24: [PACKAGES_BY_VERSION] };
const FOR_A_RELEASE = { 20: [OWN, PACKAGES], 22: [OWN, PACKAGES], 24: [OWN, PACKAGES] };

// The detector from the packed tarball, on each version of Node.
export default defineConfig(({ mode }) => ({
  test: {
    ...RUNNER,
    globalSetup: "test/compat/pack.ts",
    projects: Object.entries(mode === "release" ? FOR_A_RELEASE : ON_EVERY_CHANGE).map(
      ([major, include]) => ({
        test: { ...RUNNER, name: `node ${major}`, provide: { major: Number(major) }, include },
      }),
    ),
  },
}));
