import type { Settings } from "../settings.js";

/** What one `reiterable run` tells each of its processes. */
export interface Run {
  /** The generated file that loads the detector, and hands it this object. */
  preload: string;
  log: string;
  /** A folder with a `node` that puts the preload back into `NODE_OPTIONS`. Windows has none. */
  shimFolder: string | undefined;
  /** The run that started this one, if any. A process reports to the innermost. */
  outer: Run | undefined;
  settings: Settings;
}

/** Under this key, the global object of a process has the run that it reports to. */
export const CURRENT_RUN: symbol = Symbol.for("reiterable.run");
