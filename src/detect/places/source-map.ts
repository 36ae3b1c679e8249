import { SourceMap, type SourceMapping, type SourceMapPayload } from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { isFile, textOf } from "./files.js";
import { pathOf, type Position } from "./frame.js";

interface IndexMap {
  sections: { offset: Position; map: Payload }[];
}

type Payload = SourceMapPayload | IndexMap;

export interface Origin extends Position {
  file: string;
  /** The identifier that stands there in the source, if the map has it. */
  name: string | undefined;
}

/** Gives where a position in generated code came from. It throws if its map is malformed. */
export type Lookup = (position: Position) => Origin | undefined;

/** A bundler names a source from the project's root, as in `webpack://app/./src/a.ts` or `turbopack:///[project]/src/a.ts`. */
const BUNDLER_PREFIX = /^(?!file:)[\w-]{2,}:\/\/[^/]*\/(\[project\]\/)?/;

function fileOfSource(source: string, folder: string): string {
  if (!BUNDLER_PREFIX.test(source)) {
    const written = resolve(folder, pathOf(source));
    // A source is a URL, but many tools write a plain path.
    return isFile(written) ? written : resolve(folder, pathOf(source).replace(/(%[\da-f]{2})+/gi, decodeURI));
  }
  const fromRoot = source.replace(BUNDLER_PREFIX, "").replace(/\?.*/, "");
  for (let root = folder; ; root = dirname(root)) {
    if (isFile(join(root, fromRoot))) return join(root, fromRoot);
    if (root === dirname(root)) return source;
  }
}

/** `folder` is where the map's sources are named from. */
export function lookupIn(map: SourceMap, folder: string, sourceRoot = ""): Lookup {
  return ({ line, column }) => {
    const entry: Partial<SourceMapping> & { name?: string } = map.findEntry(line - 1, column - 1);
    const { generatedLine, originalSource: source, originalLine = 0, originalColumn = 0, name } = entry;
    if (generatedLine !== line - 1 || !source) return undefined;
    const rooted = sourceRoot && !isAbsolute(source) ? sourceRoot.replace(/\/?$/, "/") + source : source;
    return { file: fileOfSource(rooted, folder), line: originalLine + 1, column: originalColumn + 1, name };
  };
}

/** Node reads an index map too, but it decodes every section, and takes none that has a root or sections itself. */
function lookupInPayload(payload: Payload, folder: string): Lookup {
  if (!("sections" in payload)) return lookupIn(new SourceMap(payload), folder, payload.sourceRoot);
  const lookups = new Map<Payload, Lookup>();
  return ({ line, column }) => {
    // An offset counts from 0.
    const section = payload.sections
      .filter(({ offset }) => offset.line < line - 1 || (offset.line === line - 1 && offset.column < column))
      .at(-1);
    if (!section) return undefined;
    const { offset, map } = section;
    const lookup = lookups.get(map) ?? lookupInPayload(map, folder);
    lookups.set(map, lookup);
    return lookup({
      line: line - offset.line,
      column: column - (offset.line === line - 1 ? offset.column : 0),
    });
  };
}

const MAP_COMMENT = /\/[/*][#@] sourceMappingURL=([^\s'"`]+?)[ \t]*(?:\*\/)?[ \t]*$/gm;

/** The text of the map that a file's last comment names, or else of the one that has its name. */
function findMap(file: string): { text: string | undefined; folder: string } {
  const url = [...(textOf(file) ?? "").matchAll(MAP_COMMENT)].at(-1)?.[1];
  if (url?.startsWith("data:")) {
    const data = url.slice(url.indexOf(",") + 1);
    const text = url.includes(";base64,") ? Buffer.from(data, "base64").toString() : decodeURIComponent(data);
    return { text, folder: dirname(file) };
  }
  const named = url && fileOfSource(url.replace(/\?.*/, ""), dirname(file));
  const path = named && isFile(named) ? named : `${file}.map`;
  return { text: textOf(path), folder: dirname(path) };
}

const lookups = new Map<string, Lookup | undefined>();

/** The map in or beside a file. It throws, once, if that is malformed. */
export function lookupBeside(file: string): Lookup | undefined {
  if (!lookups.has(file)) {
    lookups.set(file, undefined);
    const { text, folder } = findMap(file);
    // The caller catches what a map of another shape causes.
    if (text) lookups.set(file, lookupInPayload(JSON.parse(text) as Payload, folder));
  }
  return lookups.get(file);
}
