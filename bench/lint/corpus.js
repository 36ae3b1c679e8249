import { cpSync, mkdtempSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const installed = join(import.meta.dirname, "node_modules");
const manifest = JSON.parse(readFileSync(join(import.meta.dirname, "package.json"), "utf8"));

/** The packages named on the command line, or else all of them. */
export function chosenPackages() {
  const named = process.argv.slice(2).filter((argument) => !argument.startsWith("--"));
  return named.length > 0 ? named : Object.keys(manifest.devDependencies);
}

/** Copies a package's `src` to a project of its own, since tools skip what lies under `node_modules`. */
export function checkOut(name) {
  const root = mkdtempSync(join(tmpdir(), "reiterable-lint-"));
  cpSync(join(installed, name, "src"), join(root, "src"), { recursive: true });
  symlinkSync(installed, join(root, "node_modules"));
  const files = readdirSync(join(root, "src"), { recursive: true })
    .filter(
      (file) => /\.[jt]sx?$/.test(file) && !/\.d\.ts$|\.test\.|(^|\/)(_*tests?_*|benchmarks)\//.test(file),
    )
    .map((file) => join("src", file));

  const compilerOptions = {
    strict: true,
    target: "esnext",
    module: "preserve",
    allowJs: true,
    checkJs: true,
    allowImportingTsExtensions: true,
    noEmit: true,
    skipLibCheck: true,
    types: ["node"],
    typeRoots: [join(import.meta.dirname, "../../node_modules/@types")],
  };
  writeFileSync(join(root, "tsconfig.json"), JSON.stringify({ compilerOptions, files }));
  return { root, files };
}
