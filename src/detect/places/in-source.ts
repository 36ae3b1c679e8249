import { findSourceMap } from "node:module";
import { dirname } from "node:path";
import { isFile, lineOf } from "./files.js";
import { functionOf, isDependency, locationOf, type Frame } from "./frame.js";
import { askFormatter } from "./runner-map.js";
import { lookupBeside, lookupIn, type Lookup } from "./source-map.js";

/** How far from the start of a function its name can be, as in `async function* a(` or `a = async (`. */
const NAME_DISTANCE = 20;

/** A minifier gives a function another name in each build. */
function nameInSource(frame: Frame, lookup: Lookup): string {
  const [name, start] = [functionOf(frame), frame.functionStart];
  if (!name || !start) return frame.name;
  const from = Math.max(0, start.column - 1 - name.length - NAME_DISTANCE);
  const text = lineOf(frame.file, start.line).slice(from, start.column + name.length + NAME_DISTANCE);
  const word = [...text.matchAll(/(function\s*\*?\s*)?([\w$]+)(\s*[=:](?![=>]))?/g)].find(
    ([, keyword, found, assignment]) => found === name && (keyword ?? assignment),
  );
  const column = word && from + word.index + (word[1]?.length ?? 0) + 1;
  return (column && lookup({ line: start.line, column })?.name) || frame.name;
}

/** A runner or a loader, such as tsx, has compiled the file in memory. */
function beforeLoading(frame: Frame): Frame {
  const formatted = askFormatter(frame);
  const map = findSourceMap(frame.script);
  const isMoved = formatted && locationOf(formatted) !== locationOf(frame);
  const origin = isMoved ? formatted : map && lookupIn(map, dirname(frame.file))(frame);
  if (!origin) return frame;
  const { file, line, column } = origin;
  return { name: frame.name, script: file, file, line, column };
}

/** A compiler or a bundler has written the file. */
function beforeBuilding(frame: Frame): Frame {
  const lookup = lookupBeside(frame.file);
  const origin = lookup?.(frame);
  return lookup && origin ? { ...origin, script: origin.file, name: nameInSource(frame, lookup) } : frame;
}

/** The same frame in the source. A map that is broken, or a formatter that throws, leaves it where it was. */
export function inSource(frame: Frame): Frame {
  return [beforeLoading, beforeBuilding].reduce((compiled, undo) => {
    try {
      const source = undo(compiled);
      // Many packages ship their maps without the sources, and a place must be one that can be opened.
      return isDependency(compiled) && !isFile(source.file) ? compiled : source;
    } catch {
      return compiled;
    }
  }, frame);
}
