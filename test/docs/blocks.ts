import { existsSync, readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { linkedProject, node, ROOT, TSC } from "../support/project.js";

const filesIn = (folder, ending) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));

const packagesOf = (code) =>
  [...code.matchAll(/\bfrom "((?:@[^/"]+\/)?[^./"][^/"]*)/g)].map(([, name]) => name);
const isInRoot = (name) =>
  name === "reiterable" || isBuiltin(name) || existsSync(join(ROOT, "node_modules", name));

/** Every TypeScript block in the README, the docs and the JSDoc. A heavy one imports a package that the root lacks. */
export const BLOCKS = ["README.md", ...filesIn("docs", ".md"), ...filesIn("src", ".ts")].flatMap((file) => {
  const text = readFileSync(join(ROOT, file), "utf8");
  const prose = file.endsWith(".ts") ? text.replace(/^ *\* ?/gm, "") : text;
  return [...prose.matchAll(/^```(?:ts|typescript)\b.*\n([^]*?)^```/gm)].map(({ index, 1: code }) => {
    const line = prose.slice(0, index).split("\n").length;
    const prints = [...code.matchAll(/\/\/ => ?(.*)/g)].map(([, output]) => output);
    return {
      name: `${file.replace(/\W/g, "-")}-${line}`,
      code,
      prints,
      isHeavy: !packagesOf(code).every(isInRoot),
    };
  });
});

/** Compiles the blocks against the packages that are installed in `folders`, and runs those that print. */
export function testBlocks(blocks, folders) {
  const project = linkedProject(
    Object.fromEntries(blocks.map(({ name, code }) => [`${name}.ts`, code])),
    folders,
  );
  let compiled;
  beforeAll(async () => {
    compiled = await node([TSC], { cwd: project });
  });

  test("every block compiles", () => {
    expect(compiled).toMatchObject({ code: 0, stdout: "" });
  });

  test.concurrent.each(blocks.filter(({ prints }) => prints.length > 0))(
    "$name prints what its comments say",
    async ({ name, prints }) => {
      const env = { ...process.env, FORCE_COLOR: "0" };
      const { code, stdout, stderr } = await node([`${name}.js`], { cwd: project, env });
      expect({ code, stdout, stderr }).toMatchObject({ code: 0, stdout: `${prints.join("\n")}\n` });
    },
  );
}
