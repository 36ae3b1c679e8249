import { execFile } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const TSC = join(ROOT, "node_modules/typescript/bin/tsc");

/** Another version of Node, which `.ci/install` installs. */
export const nodeOf = (major) => join(ROOT, `node_modules/.nodes/${major}/bin/node`);

/** Runs a program to its end. A non-zero exit is a result, not an error. */
export function run(command, args, options = {}) {
  return new Promise((resolve) => {
    execFile(command, args, { cwd: ROOT, ...options }, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}

export const node = (args, options) => run(process.execPath, args, options);

/** A folder outside the checkout that is removed after the calling suite. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "reiterable-test-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
  }
}

function linkPackages(from, to) {
  mkdirSync(to, { recursive: true });
  for (const name of readdirSync(from).filter((entry) => !entry.startsWith("."))) {
    if (name.startsWith("@")) linkPackages(join(from, name), join(to, name));
    else if (!existsSync(join(to, name))) symlinkSync(join(from, name), join(to, name), "junction");
  }
}

/** An ES module project that has the built library installed, and each package from the first of `folders` to have it. */
export function linkedProject(files, folders = [ROOT]) {
  const folder = scratchFolder();
  const compilerOptions = { strict: true, target: "es2022", lib: ["esnext", "dom"], module: "nodenext" };
  writeFiles(folder, {
    "package.json": { type: "module" },
    "tsconfig.json": { compilerOptions: { ...compilerOptions, types: ["node"], skipLibCheck: true } },
    ...files,
  });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/reiterable"), "junction");
  for (const source of folders) linkPackages(join(source, "node_modules"), join(folder, "node_modules"));
  return folder;
}
