// Checks what has changed since a commit, which is HEAD unless one is given: npm run test:changed -- main~3
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { check, failIfAnyFailed } from "./tools.js";

const git = (...args) => execFileSync("git", args, { encoding: "utf8" }).split("\0").filter(Boolean);
const base = process.argv[2] ?? "HEAD";
const changed = [
  ...git("diff", "-z", "--name-only", "--no-renames", base, "--"),
  ...git("ls-files", "-z", "--others", "--exclude-standard"),
];
if (changed.length === 0) {
  console.log(`Nothing has changed since ${base}, so nothing was checked.`);
  process.exit();
}

const SETTINGS = /^(package(-lock)?\.json|tsconfig\.json|\w+\.config\.[jt]s)$/;
const CORE = /^src\/(?!eslint|detect|cli|zod|node)/;

/**
 * Vitest follows imports. These tests also depend on files that they do not import, because they read them as text or
 * run them in another process. `$1` is the folder that the pattern matched.
 */
const INDIRECT_TESTS = [
  [/^(?:src|test)\/(?!support|compat|packages)(\w+)\//, ["test/$1"]],
  [CORE, ["test/iteration"]],
  [/^src\//, ["test/package/rooms.test.ts"]],
  [/^src\/types\//, ["test/package"]],
  [/^src\/cli\/run\//, ["test/detect"]],
  [/^(README\.md|docs\/)/, ["test/docs", "test/eslint/docs.test.ts"]],
  [/^examples\//, ["test/examples"]],
  [SETTINGS, ["test"]],
];

/** These need packages of their own, and have scripts of their own. */
const HEAVY = [
  [/^test\/compat\//, "test:compat"],
  [/^test\/packages\//, "test:packages"],
  [/^test\/detect\/packages\//, "test:detect"],
];

const touches = (pattern) => changed.some((file) => pattern.test(file) || SETTINGS.test(file));
const present = changed.filter((file) => existsSync(file));

function indirectTests() {
  const paths = INDIRECT_TESTS.flatMap(([pattern, tests]) =>
    changed.flatMap((file) => {
      const match = pattern.exec(file);
      return match ? tests.map((path) => path.replace("$1", match[1])) : [];
    }),
  );
  const files =
    paths.length > 0 ? git("ls-files", "-z", "--cached", "--others", "--exclude-standard", ...paths) : [];
  return files.filter((file) => file.endsWith(".test.ts"));
}

function typeTestFolders() {
  if (touches(/^(src\/types\/|(src|test-d)\/[^/]+$)/)) return ["test-d"];
  const folders = changed.flatMap((file) => /^(?:src|test-d)(\/\w+)\//.exec(file)?.[1] ?? []);
  return [...new Set(folders)].map((folder) => `test-d${folder}`).filter((folder) => existsSync(folder));
}

async function checkTypesAndStyle() {
  if (touches(/^src\//)) await check("tsc", "--incremental", "--tsBuildInfoFile", "node_modules/.cache/tsc");
  if (touches(/^examples\//)) await check("tsc", "-p", "examples");
  const typeTests = typeTestFolders().flatMap((folder) => ["--files", `${folder}/**/*.test-d.ts`]);
  if (typeTests.length > 0) await check("tsd", ...typeTests);
  if (present.length === 0) return;
  const code = present.filter((file) => /\.[cm]?[jt]s$/.test(file));
  if (code.length > 0) await check("eslint", "--no-warn-ignored", ...code);
  await check("prettier", "--check", "--ignore-unknown", ...present);
}

await import("./build.js");
await Promise.all([
  checkTypesAndStyle(),
  check("vitest", "related", "--run", "--passWithNoTests", "--reporter=dot", ...changed, ...indirectTests()),
]);
for (const [pattern, script] of HEAVY) {
  if (changed.some((file) => pattern.test(file))) console.log(`Not run, but changed: npm run ${script}`);
}
failIfAnyFailed();
