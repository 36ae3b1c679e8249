import { cpSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, inject } from "vitest";
import { ROOT, run, scratchFolder, TSC, writeFiles } from "../support/project.js";

export const tool = (path) => join(ROOT, "test/compat/node_modules", path);
export const ZODS = {
  "3.25": tool("zod3"),
  "4.0": tool("zod-oldest"),
  newest: join(ROOT, "node_modules/zod"),
};
export const COMPILERS = [
  ["5.6", tool("typescript5/bin/tsc")],
  ["6", TSC],
  ["7", tool("typescript7/bin/tsc")],
];

/** A project outside the checkout, with the library installed by npm, the fixtures, and copies of `packages`. */
export function consumer(packages = {}, spec = inject("tarball")) {
  const folder = scratchFolder();
  beforeAll(async () => {
    writeFiles(folder, { "package.json": { type: "module", private: true } });
    expect(
      await run("npm", ["install", "--prefer-offline", "--no-audit", spec], { cwd: folder }),
    ).toMatchObject({
      code: 0,
    });
    cpSync(join(ROOT, "test/compat/fixtures"), folder, { recursive: true });
    for (const [name, path] of Object.entries(packages)) {
      cpSync(path, join(folder, "node_modules", name), { recursive: true });
    }
  });
  return folder;
}
