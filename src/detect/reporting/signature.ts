import { isAbsolute, relative, sep } from "node:path";
import { functionOf, type Frame } from "../places/frame.js";

/** A place with no line, so that it outlasts edits. */
export interface Site {
  file: string;
  function: string;
}

/** What a baseline keeps of a finding. */
export interface Signature {
  kind: string;
  /** It is missing if the place of the first pass is not known. */
  first?: Site | undefined;
  second: Site;
  /** The user's own code, if the second pass is in a dependency. */
  calledFrom?: Site | undefined;
}

/** pnpm and Bun keep a package in a folder that is named after its version. */
const STORE_FOLDER = /node_modules\/\.(pnpm|bun)\/[^/]+\/(?=node_modules\/)/;

export function siteOf(frame: Frame | undefined, folder: string): Site {
  if (!frame) return { file: "", function: "" };
  const path = isAbsolute(frame.file) ? relative(folder, frame.file).replaceAll(sep, "/") : frame.file;
  // macOS and Linux may spell an accented letter differently.
  return { file: path.replace(STORE_FOLDER, "").normalize(), function: functionOf(frame).normalize() };
}

export function isSameSite(one: Site | undefined, other: Site | undefined): boolean {
  return one?.file === other?.file && one?.function === other?.function;
}

/** A first pass that is not known may be any. */
export function isMatch(one: Signature, other: Signature): boolean {
  return (
    one.kind === other.kind &&
    isSameSite(one.second, other.second) &&
    isSameSite(one.calledFrom, other.calledFrom) &&
    (!one.first || !other.first || isSameSite(one.first, other.first))
  );
}
