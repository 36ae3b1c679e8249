import type ts from "typescript";
import type { TypeScript } from "../tools.js";

/** The options that say where an import leads. `pathsBasePath` is where the compiler notes the origin of `paths`. */
const ALIAS_OPTIONS = ["baseUrl", "paths", "pathsBasePath", "rootDirs", "customConditions"];

/** The program's own JavaScript gives types too. That of its packages would only cost memory. */
const ALWAYS: ts.CompilerOptions = { allowJs: true, maxNodeModuleJsDepth: 0, noEmit: true };

/** The most lenient way to resolve imports that this version of the compiler has. */
function lenientModules({ ModuleKind, ModuleResolutionKind }: TypeScript): ts.CompilerOptions {
  return {
    module: ModuleKind.Preserve ?? ModuleKind.ESNext,
    moduleResolution: ModuleResolutionKind.Bundler ?? ModuleResolutionKind.NodeJs,
    esModuleInterop: true,
  };
}

/** For files that have no usable config. They keep the import aliases of the nearest one. */
export function defaultOptions(typescript: TypeScript, nearest: ts.CompilerOptions = {}): ts.CompilerOptions {
  return {
    ...lenientModules(typescript),
    target: typescript.ScriptTarget.ESNext,
    jsx: typescript.JsxEmit.Preserve,
    // Unrelated scripts must not share their top-level names.
    moduleDetection: typescript.ModuleDetectionKind.Force,
    resolveJsonModule: true,
    strict: true,
    types: [],
    ...Object.fromEntries(ALIAS_OPTIONS.map((name) => [name, nearest[name]])),
    ...ALWAYS,
  };
}

/** A project's own options, raised where the compiler's old defaults would hide iterators or packages. */
export function completedOptions(typescript: TypeScript, own: ts.CompilerOptions): ts.CompilerOptions {
  const { ES2018, ESNext } = typescript.ScriptTarget;
  const hasAsyncIterators = own.target !== undefined && own.target >= ES2018;
  const { ES2015: firstStandard, ESNext: lastStandard } = typescript.ModuleKind;
  // Before TypeScript 6, standard modules alone meant a resolution that never looks in node_modules.
  const isStandard = own.module === undefined || (own.module >= firstStandard && own.module <= lastStandard);
  const findsPackages = own.moduleResolution !== undefined || !isStandard;
  return {
    jsx: typescript.JsxEmit.Preserve,
    ...own,
    ...(!hasAsyncIterators && { target: ESNext }),
    ...(!findsPackages && lenientModules(typescript)),
    ...ALWAYS,
  };
}
