import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { UsageError } from "../../usage-error.js";
import { isWithin } from "../paths.js";
import { Gitignore } from "./gitignore.js";

/** Real paths, each once, by what `check` does with them. */
export interface Files {
  /** These are linted. */
  readonly source: string[];
  /** These have no code, and only give types to the others. */
  readonly declaration: string[];
  readonly minified: string[];
  /** These need a parser of their own. */
  readonly component: string[];
}

/** Other people's code, which Yarn keeps where git tracks it. */
const SKIPPED_NAMES = new Set(["node_modules", ".git", ".yarn", ".pnp.cjs", ".pnp.loader.mjs"]);

/** People write lines of about 40 characters. */
const MINIFIED = { leastLength: 5000, leastMeanLine: 500 };

export const isDeclarationFile = (path: string): boolean => /\.d\.([cm]?ts|[^./\\]+\.ts)$/.test(path);

function kindByName(path: string): keyof Files | undefined {
  if (isDeclarationFile(path)) return "declaration";
  if (/\.([cm]?[jt]s|[jt]sx)$/.test(path)) return "source";
  return /\.(vue|svelte|astro)$/.test(path) ? "component" : undefined;
}

function isMinified(path: string): boolean {
  if (!/\.[cm]?js$/.test(path)) return false;
  if (/\.min\.\w+$/.test(path)) return true;
  const text = readFileSync(path, "utf8");
  return (
    text.length >= MINIFIED.leastLength && text.length / text.split("\n").length >= MINIFIED.leastMeanLine
  );
}

class Search {
  readonly #kinds = new Map<string, keyof Files>();
  readonly #searchedFolders = new Set<string>();

  /** What the user names is checked, even if a search would skip it. */
  addNamed(name: string): void {
    if (!existsSync(name)) throw new UsageError(`Cannot check "${name}": there is no such file or folder.`);
    const path = realpathSync(name);
    if (statSync(path).isDirectory()) return this.#addFolder(path, Gitignore.of(path), path);
    const kind = kindByName(path);
    if (!kind) throw new UsageError(`Cannot check "${name}": it is neither JavaScript nor TypeScript.`);
    this.#kinds.set(path, kind);
  }

  files(): Files {
    const files: Files = { source: [], declaration: [], minified: [], component: [] };
    for (const [path, kind] of this.#kinds) files[kind].push(path);
    for (const paths of Object.values<string[]>({ ...files })) paths.sort();
    return files;
  }

  #addFolder(folder: string, gitignore: Gitignore, root: string): void {
    if (this.#searchedFolders.has(folder)) return;
    this.#searchedFolders.add(folder);
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const path = join(folder, entry.name);
      if (SKIPPED_NAMES.has(entry.name) || gitignore.ignores(path, entry.isDirectory())) continue;
      if (entry.isDirectory()) this.#addFolder(path, gitignore.enter(path), root);
      else if (entry.isFile()) this.#addFile(path);
      else if (entry.isSymbolicLink() && existsSync(path)) this.#addLinked(realpathSync(path), root);
    }
  }

  /** Only a link that leads out of the search is followed. Any other target is found, or skipped, in its own place. */
  #addLinked(target: string, root: string): void {
    const isInstalled = relative(root, target).split(sep).includes("node_modules");
    if (isWithin(root, target) || isWithin(target, root) || isInstalled) return;
    const stats = statSync(target);
    if (stats.isDirectory()) this.#addFolder(target, Gitignore.of(target), root);
    else if (stats.isFile()) this.#addFile(target);
  }

  #addFile(path: string): void {
    const kind = kindByName(path);
    if (kind && !this.#kinds.has(path)) this.#kinds.set(path, isMinified(path) ? "minified" : kind);
  }
}

/** @throws {UsageError} If a path is missing, is a file of another language, or cannot be read. */
export function findFiles(paths: readonly string[]): Files {
  const search = new Search();
  try {
    for (const path of paths) search.addNamed(path);
  } catch (error) {
    const isFromSystem = error instanceof Error && "syscall" in error;
    throw isFromSystem ? new UsageError(`Cannot search for files: ${error.message}.`) : error;
  }
  return search.files();
}
