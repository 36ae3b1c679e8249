import { realpathSync } from "node:fs";
import { join } from "node:path";
import { node, ROOT, scratchFolder, writeFiles } from "../support/project.js";

export const CLI = join(ROOT, "dist/cli.js");

/** One report, on its third line, with or without types. */
export const BUG = "const keys = new Map().keys();\nconsole.log([...keys]);\nconsole.log([...keys]);\n";

/** A folder with a space in its path, that holds only these files. */
export function folderWith(files) {
  const folder = join(realpathSync(scratchFolder()), "my project");
  writeFiles(folder, { "README.md": "", ...files });
  return folder;
}

/** Nothing is inherited, so that no tool is found through this runner's `PATH`. */
export async function check(cwd, args = [], { env = {}, cli = CLI } = {}) {
  const result = await node([cli, "check", ...args], { cwd, env });
  const lines = result.stdout.trimEnd().split("\n");
  const reports = lines.flatMap(
    (line) => /^(.+:\d+):\d+ {2}.* {2}reiterable\/[a-z-]+$/.exec(line)?.[1] ?? [],
  );
  return { ...result, lines, reports: reports.sort() };
}
