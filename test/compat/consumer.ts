import { cpSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, inject } from "vitest";
import { ROOT, run, scratchFolder, writeFiles } from "../support/project.js";

export const tool = (path) => join(ROOT, "test/compat/node_modules", path);
export const ZODS = { newest: join(ROOT, "node_modules/zod"), oldest: tool("zod-oldest") };

/** A project outside the checkout, with the library installed by npm, the fixtures, and copies of `packages`. */
export function consumer(packages = {}, spec = inject("tarball")) {
  const folder = scratchFolder();
  beforeAll(async () => {
    writeFiles(folder, { "package.json": { type: "module", private: true } });
    expect(await run("npm", ["install", "--prefer-offline", spec], { cwd: folder })).toMatchObject({
      code: 0,
    });
    cpSync(join(ROOT, "test/compat/fixtures"), folder, { recursive: true });
    for (const [name, path] of Object.entries(packages)) {
      cpSync(path, join(folder, "node_modules", name), { recursive: true });
    }
  });
  return folder;
}
