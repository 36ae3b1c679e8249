import { dirname, join, resolve } from "node:path";
import type ts from "typescript";
import { foldersUpFrom } from "../paths.js";
import type { TypeScript } from "../tools.js";

export interface Tsconfig {
  readonly path: string;
  readonly files: ReadonlySet<string>;
  readonly options: ts.CompilerOptions;
  readonly references: readonly ts.ProjectReference[];
  /** Why its options cannot be trusted, such as an `extends` that does not resolve. */
  readonly fault: string | undefined;
}

/** The compiler's codes for a config that lists no file, which is normal for one that only has references. */
const NO_INPUTS = [18002, 18003];

/** Finds the `tsconfig.json` or `jsconfig.json` of a file, as an editor does. Each is read once. */
export class Tsconfigs {
  readonly #ts: TypeScript;
  readonly #byPath = new Map<string, Tsconfig | undefined>();
  readonly #byFolder = new Map<string, readonly Tsconfig[]>();

  constructor(typescript: TypeScript) {
    this.#ts = typescript;
  }

  /** The configs in the folders above a file, the nearest first, each followed by those that it references. */
  above(file: string): readonly Tsconfig[] {
    const folder = dirname(file);
    const configs = this.#byFolder.get(folder) ?? this.#search(folder);
    this.#byFolder.set(folder, configs);
    return configs;
  }

  #search(start: string): Tsconfig[] {
    const found = new Set<Tsconfig>();
    const add = (path: string): void => {
      const config = this.#at(resolve(path));
      if (!config || found.has(config)) return;
      found.add(config);
      for (const reference of config.references) add(this.#ts.resolveProjectReferencePath(reference));
    };
    for (const folder of foldersUpFrom(start)) {
      add(join(folder, "tsconfig.json"));
      add(join(folder, "jsconfig.json"));
    }
    return [...found];
  }

  #at(path: string): Tsconfig | undefined {
    if (!this.#byPath.has(path)) this.#byPath.set(path, this.#read(path));
    return this.#byPath.get(path);
  }

  #read(path: string): Tsconfig | undefined {
    const {
      sys,
      getParsedCommandLineOfConfigFile,
      getConfigFileParsingDiagnostics,
      flattenDiagnosticMessageText,
    } = this.#ts;
    if (!sys.fileExists(path)) return undefined;
    // The files of a config that cannot even be opened count as outside any.
    const parsed = getParsedCommandLineOfConfigFile(path, undefined, {
      ...sys,
      onUnRecoverableConfigFileDiagnostic() {},
    });
    if (!parsed) return undefined;
    const error = getConfigFileParsingDiagnostics(parsed).find(({ code }) => !NO_INPUTS.includes(code));
    return {
      path,
      files: new Set(parsed.fileNames.map((name) => resolve(name))),
      options: parsed.options,
      references: parsed.projectReferences ?? [],
      fault: error && flattenDiagnosticMessageText(error.messageText, " "),
    };
  }
}
