import { createRequire } from "node:module";
import { delimiter, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type * as eslint from "eslint";
import type ts from "typescript";
import type { Plugin } from "../../eslint/plugin.js";
import { UsageError } from "../usage-error.js";

export type TypeScript = typeof ts;

/** The folder of each package that does the work. This package depends on none of them. */
export interface Tools {
  readonly eslint: string;
  readonly typescriptEslint: string;
  readonly typescript: string;
}

interface Installed {
  readonly folder: string;
  readonly version: string;
}

type Version = readonly [major: number, minor: number];

interface Need {
  readonly name: string;
  readonly oldest: Version;
  /** The first major version that cannot be used, if one is known. */
  readonly tooNew?: number;
  /** The major version to install. */
  readonly advised: number;
}

const ESLINT: Need = { name: "eslint", oldest: [9, 0], advised: 10 };
const TYPESCRIPT_ESLINT: Need = { name: "typescript-eslint", oldest: [8, 0], advised: 8 };
// TypeScript 7 lacks the API that typescript-eslint calls.
const TYPESCRIPT: Need = { name: "typescript", oldest: [4, 8], tooNew: 7, advised: 6 };

const requireFrom = (folder: string) => createRequire(join(folder, "package.json"));

function installedAt(place: string, { name }: Need): Installed | undefined {
  const require = requireFrom(place);
  try {
    const manifest = require.resolve(`${name}/package.json`);
    // npm publishes no package without a version.
    return { folder: dirname(manifest), version: (require(manifest) as { version: string }).version };
  } catch {
    return undefined;
  }
}

function fits({ version }: Installed, { oldest, tooNew = Infinity }: Need): boolean {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  return major < tooNew && (major > oldest[0] || (major === oldest[0] && minor >= oldest[1]));
}

/** `npx -p` puts what a project lacks in a folder of its own, and only `PATH` tells where. */
function placesToLook(paths: readonly string[]): string[] {
  const onPath = (process.env.PATH ?? "").split(delimiter).filter((bin) => /node_modules.\.bin$/.test(bin));
  const besideThis = dirname(fileURLToPath(import.meta.url));
  return [".", besideThis, ...onPath, ...paths].map((place) => resolve(place));
}

/** Says what is wrong with each tool, and gives the commands that mend it. */
function refusal(lacking: ReadonlyMap<Need, Installed | undefined>): UsageError {
  const withVersion = ({ name, advised }: Need) => `${name}@${advised}`;
  const faults = [...lacking].map(([{ name }, found]) =>
    found ? `cannot use ${name} ${found.version}` : `cannot find ${name}`,
  );
  const packages = [ESLINT, TYPESCRIPT_ESLINT, TYPESCRIPT].map((need) => `-p ${withVersion(need)}`);
  const lines = [
    `check ${faults.join(", and ")}. To run it without changing the project:`,
    `  npx -p reiterable ${packages.join(" ")} reiterable check`,
  ];
  // To replace a version that the project chose could break its build.
  if ([...lacking.values()].every((found) => !found)) {
    lines.push(
      "Or install what is missing:",
      `  npm install -D ${[...lacking.keys()].map(withVersion).join(" ")}`,
    );
  }
  return new UsageError(lines.join("\n"));
}

/**
 * Takes the first copy of each tool that is of a version that works, the project's own first.
 *
 * @throws {UsageError} If a tool has no such copy.
 */
export function findTools(paths: readonly string[]): Tools {
  const lacking = new Map<Need, Installed | undefined>();
  function choose(need: Need, places: readonly string[]): string | undefined {
    const copies = places.flatMap((place) => installedAt(place, need) ?? []);
    const chosen = copies.find((copy) => fits(copy, need));
    if (!chosen) lacking.set(need, copies[0]);
    return chosen?.folder;
  }

  const places = placesToLook(paths);
  const eslint = choose(ESLINT, places);
  // The parser reads only the trees of the compiler that it loads itself, so the two are chosen as a pair.
  const paired = places.filter((place) => {
    const parser = installedAt(place, TYPESCRIPT_ESLINT);
    const compiler = parser && installedAt(parser.folder, TYPESCRIPT);
    return compiler && fits(compiler, TYPESCRIPT);
  });
  const typescriptEslint = choose(TYPESCRIPT_ESLINT, [...paired, ...places]);
  const typescript = choose(TYPESCRIPT, typescriptEslint ? [typescriptEslint] : places);
  if (eslint && typescriptEslint && typescript) return { eslint, typescriptEslint, typescript };
  throw refusal(lacking);
}

// The casts below give each package the types that it publishes.

export function loadESLint(tools: Tools): typeof eslint {
  return requireFrom(tools.eslint)(tools.eslint) as typeof eslint;
}

export function loadTypeScript(tools: Tools): TypeScript {
  return requireFrom(tools.typescript)(tools.typescript) as TypeScript;
}

export interface Parser {
  parseForESLint(text: string, options: unknown): eslint.Linter.ESLintParseResult;
}

/** The parser alone loads faster than all of typescript-eslint. */
export function loadParser(tools: Tools): Parser {
  return requireFrom(tools.typescriptEslint)("@typescript-eslint/parser") as Parser;
}

/** The built plugin lies beside the command. An `import` would bundle a second copy of it. */
export function loadPlugin(): Plugin {
  return createRequire(import.meta.url)("./eslint.cjs") as Plugin;
}
