import { existsSync, readFileSync, statSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { foldersUpFrom } from "../paths.js";

interface Pattern {
  readonly matcher: RegExp;
  readonly isNegated: boolean;
  readonly isForFolders: boolean;
}

interface IgnoreFile {
  readonly folder: string;
  /** The last line comes first, because it decides. */
  readonly patterns: readonly Pattern[];
}

const GLOB_PART = /(?<=^|\/)\*{2,}(?:\/|$)|\*+|\[[!^]?\]?(?:\\.|[^\]\\])*\]|\\?./gsu;

/** Git matches bytes, so `?` does not stand for an "é". */
const asBytes = (text: string) => Buffer.from(text).toString("latin1");

const escaped = (character: string) => character.replace(/[$()*+.?[\\\]^{|}]/, "\\$&");

function translateSet(set: string): string {
  const members = set.slice(1, -1).replace(/^[!^]|\\?./gsu, (part, at: number) => {
    if (at === 0 && (part === "!" || part === "^")) return "^";
    return part === "\\-" ? part : escaped(part.replace(/^\\/, ""));
  });
  return `(?!/)[${members}]`;
}

function translatePart(part: string, at: number, glob: string): string {
  if (part.startsWith("*")) {
    if (part.endsWith("/")) return "(?:.+/)?";
    const isAllBelow = part.length > 1 && glob[at - 1] === "/" && at + part.length === glob.length;
    return isAllBelow ? ".+" : "[^/]*";
  }
  if (part === "?") return "[^/]";
  if (part.startsWith("[") && part.length > 1) return translateSet(part);
  return escaped(part.replace(/^\\(?=.)/, ""));
}

function parsePattern(line: string): Pattern[] {
  const text = line.replace(/(?<!\\) +$/, "");
  if (text === "" || text.startsWith("#")) return [];
  const glob = text.replace(/^!/, "").replace(/\/$/, "");
  const start = glob.includes("/") ? "^" : "(?:^|/)";
  try {
    const matcher = new RegExp(`${start}${glob.replace(GLOB_PART, translatePart).replace(/^\//, "")}$`, "su");
    return [{ matcher, isNegated: text.startsWith("!"), isForFolders: text.endsWith("/") }];
  } catch {
    // A range such as `[z-a]` is wrong, and ignores nothing.
    return [];
  }
}

function readIgnoreFile(folder: string, name: string): IgnoreFile[] {
  const path = join(folder, name);
  if (!existsSync(path) || !statSync(path).isFile()) return [];
  const lines = asBytes(readFileSync(path, "utf8").replace(/^\uFEFF/, "")).split(/\r?\n/);
  return [{ folder, patterns: lines.flatMap(parsePattern).reverse() }];
}

const isRepository = (folder: string) => existsSync(join(folder, ".git"));

/** The ignore files that hold in one folder. They are read without git, so a checkout and an unpacked archive agree. */
export class Gitignore {
  /** The nearest comes first, because it decides. */
  readonly #files: readonly IgnoreFile[];

  private constructor(files: readonly IgnoreFile[]) {
    this.#files = files;
  }

  /** What holds in a folder, from the top of its repository down, or else from its outermost package. */
  static of(folder: string): Gitignore {
    const downwards = foldersUpFrom(folder).reverse();
    const top = downwards.findIndex(
      (above) => above === process.cwd() || isRepository(above) || existsSync(join(above, "package.json")),
    );
    return downwards.slice(top).reduce((outer, inner) => outer.enter(inner), new Gitignore([]));
  }

  /** What holds in a folder directly under this one. A repository starts afresh. */
  enter(folder: string): Gitignore {
    const outer = isRepository(folder) ? readIgnoreFile(folder, ".git/info/exclude") : this.#files;
    return new Gitignore([...readIgnoreFile(folder, ".gitignore"), ...outer]);
  }

  ignores(path: string, isFolder: boolean): boolean {
    for (const { folder, patterns } of this.#files) {
      const route = asBytes(relative(folder, path).replaceAll(sep, "/"));
      const decider = patterns.find(
        ({ matcher, isForFolders }) => (isFolder || !isForFolders) && matcher.test(route),
      );
      if (decider) return !decider.isNegated;
    }
    return false;
  }
}
