import { execFileSync } from "node:child_process";
import { symlinkSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findFiles } from "../../src/cli/check/files/find-files.js";
import { folderWith } from "./support.js";

const empty = (names) => Object.fromEntries(names.map((name) => [name, ""]));

function found(folder, paths = ["."], kind = "source") {
  return findFiles(paths.map((path) => join(folder, path)))[kind].map((file) => relative(folder, file));
}

describe("kinds of file", () => {
  const SOURCES = [
    ".server/a.ts",
    "a.cjs",
    "a.cts",
    "a.js",
    "a.jsx",
    "a.mjs",
    "a.mts",
    "a.ts",
    "a.tsx",
    "data.ts",
  ];
  const folder = folderWith({
    ...empty([...SOURCES, "a.d.ts", "a.d.mts", "a.d.css.ts", "a.vue", "a.json", "lib.min.js"]),
    ...empty(["node_modules/a/index.js", "deep/node_modules/a.js", ".yarn/releases/yarn.cjs", ".pnp.cjs"]),
    "bundle.js": "f();".repeat(2000),
    "data.ts": "f();".repeat(2000),
  });

  test("each is sorted by its name, and a bundle by its lines", () => {
    expect(found(folder)).toEqual(SOURCES);
    expect(found(folder, ["."], "declaration")).toEqual(["a.d.css.ts", "a.d.mts", "a.d.ts"]);
    expect(found(folder, ["."], "minified")).toEqual(["bundle.js", "lib.min.js"]);
    expect(found(folder, ["."], "component")).toEqual(["a.vue"]);
  });

  test("what is named is checked, once, though a search skips it", () => {
    const expected = [...SOURCES, "bundle.js", "lib.min.js", "node_modules/a/index.js"].sort();
    expect(found(folder, ["bundle.js", ".", "a.ts", "lib.min.js", "node_modules/a", ".server"])).toEqual(
      expected,
    );
  });

  test.each([
    ["gone", "no such file or folder"],
    ["a.ts/x", "no such file or folder"],
    ["a.json", "neither JavaScript nor TypeScript"],
  ])("%s is refused, also beside a good path", (path, message) => {
    expect(() => found(folder, [".", path])).toThrow(message);
  });
});

describe("links", () => {
  const folder = folderWith(
    empty(["app/a.ts", "app/node_modules/x/i.js", "shared/b.ts", "c.ts", "other.ts"]),
  );
  const links = {
    "app/again.ts": "a.ts",
    "app/self": ".",
    "app/up": "..",
    "app/dangling.ts": "gone.ts",
    "app/knot.ts": "knot.ts",
    "app/vendor": "node_modules/x",
    "app/shared": "../shared",
    "app/c.ts": "../c.ts",
    "shared/loop": "../shared",
    alias: "app",
  };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(folder, name));

  test.each(["app", "alias"])("from %s, each real file is found once", (path) => {
    expect(found(folder, [path])).toEqual(["app/a.ts", "c.ts", "shared/b.ts"]);
  });
});

describe(".gitignore", () => {
  const folder = folderWith({
    "package.json": {},
    ".gitignore": "\uFEFFdist/\r\n*.gen.ts\r\n/top.ts\r\n",
    "pkg/.gitignore": "!kept.gen.ts\nlocal.ts",
    ...empty(["top.ts", "local.ts", "dist/a.js", "pkg/dist/a.js", "pkg/top.ts", "pkg/local.ts"]),
    ...empty(["pkg/a.gen.ts", "pkg/kept.gen.ts", "module/.git", "module/a.gen.ts"]),
  });

  test("holds without git, the nearest first, and not in a submodule", () => {
    expect(found(folder)).toEqual(["local.ts", "module/a.gen.ts", "pkg/kept.gen.ts", "pkg/top.ts"]);
  });

  test("holds from above the path that is named, but does not hide that path", () => {
    expect(found(folder, ["pkg"])).toEqual(["pkg/kept.gen.ts", "pkg/top.ts"]);
    expect(found(folder, ["dist", "top.ts"])).toEqual(["dist/a.js", "top.ts"]);
  });

  const FOLDERS = ["", "a/", "a/a/", "a/b/", "a/b/a/", "b/", "a b/", "[id]/", "(x)/"];
  const NAMES = ["a.ts", "b.ts", "ab.js", "#a.ts", "!a.ts", "-.ts", "é.ts"];
  const repository = folderWith(empty(FOLDERS.flatMap((path) => NAMES.map((name) => path + name))));

  test("agrees with git", () => {
    const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: "1" };
    const git = (...args) =>
      execFileSync("git", args, { cwd: repository, env, encoding: "utf8", stdio: "pipe" });
    git("init");
    const part = fc.constantFrom(
      ...["a", "b", "a b", "a\\ b", "*", "**", "*.ts", "a*", "?", "?.ts", "a.ts", "a.*", "**.js", "(x)"],
      ...[
        "[ab]",
        "[!a].ts",
        "[a-c].ts",
        "[a\\-c].ts",
        "[id]",
        "\\[id\\]",
        "[",
        "\\#a.ts",
        "#a.ts",
        "\\!a.ts",
      ],
    );
    const line = fc
      .tuple(
        fc.constantFrom("", "", "!", "/", "!/"),
        fc.array(part, { minLength: 1, maxLength: 3 }),
        fc.constantFrom("", "", "/", "  "),
      )
      .map(([start, parts, end]) => start + parts.join("/") + end);
    const file = fc.array(line, { maxLength: 5 }).map((lines) => lines.join("\n"));
    const property = fc.property(file, file, file, (excluded, outer, inner) => {
      writeFileSync(join(repository, ".git/info/exclude"), excluded);
      writeFileSync(join(repository, ".gitignore"), outer);
      writeFileSync(join(repository, "a/.gitignore"), inner);
      const listed = git("ls-files", "-z", "--others", "--exclude-standard").split("\0");
      expect(found(repository)).toEqual(listed.filter((name) => /\.[jt]s$/.test(name)).sort());
    });
    fc.assert(property, { seed: 1, numRuns: 80 });
  });
});
