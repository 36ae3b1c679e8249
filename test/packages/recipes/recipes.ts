import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { transformSync } from "esbuild";
import { blocksOf } from "../../support/page.js";
import { linkedProject, ROOT, writeFiles } from "../../support/project.js";

export const BLOCKS = blocksOf("streams.md");

const project = linkedProject({}, [join(ROOT, "test/packages"), ROOT]);
let written = 0;

/** The URL of a module that is the block under a heading of docs/streams.md, with one text replaced if that is asked for. */
export function recipe(heading, [from, to] = ["", ""]) {
  const { code } = BLOCKS.find((block) => block.heading === heading);
  if (!code.includes(from)) throw new Error(`The block under "${heading}" has no "${from}".`);
  const name = `recipe-${written++}.js`;
  writeFiles(project, {
    [name]: transformSync(code.replaceAll(from, to), { loader: "ts", target: "node20" }).code,
  });
  return pathToFileURL(join(project, name)).href;
}
