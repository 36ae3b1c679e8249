import { statSync } from "node:fs";
import type ts from "typescript";
import { type Files, isDeclarationFile } from "../files/find-files.js";
import { shown } from "../paths.js";
import type { TypeScript } from "../tools.js";
import { completedOptions, defaultOptions } from "./compiler-options.js";
import { type Tsconfig, Tsconfigs } from "./tsconfigs.js";

/** What the compiler needs, besides the files to lint. */
export interface Compilation {
  readonly options: ts.CompilerOptions;
  readonly references: readonly ts.ProjectReference[];
  /** Files that give types without being imported. */
  readonly ambientFiles: readonly string[];
}

/** The work of one child process. */
export interface Batch {
  readonly name: string;
  readonly files: readonly string[];
  /** Absent under `--no-types`. */
  readonly compilation?: Compilation;
  /** The config that default options stand in for, and why. */
  readonly configFault?: string;
}

/** A process loads all of its files at once, so a larger project is split. */
const MAX_BATCH_BYTES = 4_000_000;

function split(project: Batch): Batch[] {
  const parts: string[][] = [];
  let bytes = Infinity;
  for (const file of project.files) {
    const { size } = statSync(file);
    if (bytes + size > MAX_BATCH_BYTES) {
      parts.push([]);
      bytes = 0;
    }
    parts.at(-1)?.push(file);
    bytes += size;
  }
  return parts.map((files, at) => {
    const name = parts.length > 1 ? `${project.name} (part ${at + 1} of ${parts.length})` : project.name;
    return { ...project, name, files };
  });
}

/** A config may list a whole monorepo. Of the files that a batch does not import, only these can matter to it. */
function isAmbient(typescript: TypeScript, file: string): boolean {
  if (isDeclarationFile(file)) return true;
  if (!/\.([cm]?ts|tsx)$/.test(file)) return false;
  const text = typescript.sys.readFile(file) ?? "";
  return /^[ \t]*declare\s+(global|module)\b/m.test(text) || !/^[ \t]*(import|export)\b/m.test(text);
}

/** Node's types, if they are installed for this file. Since TypeScript 6 a config has to ask for them. */
function nodeTypesFor(typescript: TypeScript, file: string): string[] {
  const found = typescript.resolveTypeReferenceDirective("node", file, { typeRoots: [] }, typescript.sys);
  const path = found.resolvedTypeReferenceDirective?.resolvedFileName;
  return path === undefined ? [] : [path];
}

function projectOfConfig(typescript: TypeScript, config: Tsconfig, files: string[]): Batch {
  const { path, fault, references } = config;
  const options = (fault ? defaultOptions : completedOptions)(typescript, config.options);
  const ambientFiles = [
    ...[...config.files].filter((file) => isAmbient(typescript, file)),
    ...nodeTypesFor(typescript, files[0] ?? path),
  ];
  const configFault = fault && `${shown(path)}: ${fault}`;
  return { name: shown(path), files, compilation: { options, references, ambientFiles }, configFault };
}

/** Files that no config lists share a project when they would be compiled alike. */
function projectsOfStrays(typescript: TypeScript, tsconfigs: Tsconfigs, strays: string[]): Batch[] {
  const projects = new Map<
    string,
    { options: ts.CompilerOptions; files: string[]; ambientFiles: string[] }
  >();
  for (const file of strays) {
    const options = defaultOptions(typescript, tsconfigs.above(file)[0]?.options);
    const nodeTypes = nodeTypesFor(typescript, file);
    const key = JSON.stringify([options, nodeTypes]);
    const project = projects.get(key) ?? { options, files: [], ambientFiles: nodeTypes };
    projects.set(key, project);
    (isDeclarationFile(file) ? project.ambientFiles : project.files).push(file);
  }
  return [...projects.values()].map(({ files, ...compilation }) => ({
    name: "files outside any tsconfig",
    files,
    compilation: { ...compilation, references: [] },
  }));
}

/** Puts each source file in exactly one batch: that of the nearest config that lists it. */
export function planWithTypes(typescript: TypeScript, { source, declaration }: Files): Batch[] {
  const tsconfigs = new Tsconfigs(typescript);
  const listed = new Map<Tsconfig, string[]>();
  const strays: string[] = [];
  for (const file of [...source, ...declaration]) {
    const config = tsconfigs.above(file).find(({ files }) => files.has(file));
    if (!config) strays.push(file);
    else if (isDeclarationFile(file)) continue;
    else if (listed.has(config)) listed.get(config)?.push(file);
    else listed.set(config, [file]);
  }
  const projects = [...listed].map(([config, files]) => projectOfConfig(typescript, config, files));
  return [...projects, ...projectsOfStrays(typescript, tsconfigs, strays)].flatMap(split);
}

export function planWithoutTypes({ source }: Files): Batch[] {
  return [{ name: "all files", files: source }];
}
