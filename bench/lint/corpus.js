import { cpSync, mkdtempSync, readFileSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const installed = join(import.meta.dirname, "node_modules");
const manifest = JSON.parse(readFileSync(join(import.meta.dirname, "package.json"), "utf8"));

/** Where a package keeps its sources, if not in `src`. */
const SOURCES = { ethers: "src.ts", fastify: "lib", webpack: "lib" };

const NOT_SOURCE = /\.d\.ts$|\.(test|spec|test-d)\.|(^|\/)(_*tests?_*|benchmarks)\//;

/** The packages named on the command line, or else all of them. */
export function chosenPackages() {
  const named = process.argv.slice(2).filter((argument) => !argument.startsWith("--"));
  return named.length > 0 ? named : Object.keys(manifest.devDependencies);
}

/** Copies a package to a project of its own, since tools skip what lies under `node_modules`. */
export function checkOut(name) {
  const temporary = mkdtempSync(join(tmpdir(), "reiterable-lint-"));
  const root = join(temporary, "package");
  cpSync(join(installed, name), root, { recursive: true });
  symlinkSync(installed, join(temporary, "node_modules"));
  const sources = SOURCES[name] ?? "src";
  const files = readdirSync(join(root, sources), { recursive: true })
    .filter((file) => /\.[jt]sx?$/.test(file) && !NOT_SOURCE.test(file))
    .map((file) => join(sources, file));

  const compilerOptions = {
    strict: true,
    target: "esnext",
    module: "preserve",
    allowJs: true,
    checkJs: true,
    allowImportingTsExtensions: true,
    jsx: "preserve",
    noEmit: true,
    skipLibCheck: true,
    types: ["node"],
    typeRoots: [join(import.meta.dirname, "../../node_modules/@types")],
  };
  writeFileSync(join(root, "tsconfig.json"), JSON.stringify({ compilerOptions, files }));
  return { root, files, remove: () => rmSync(temporary, { recursive: true }) };
}
