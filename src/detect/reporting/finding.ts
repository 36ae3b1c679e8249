import type { ConsumedError } from "../../errors/index.js";
import type { Place } from "../places/place.js";
import type { Trace } from "../places/trace.js";

/** How a first pass ended. A web stream's pipe reads out of sight, so all that is known of it is "piped". */
export type Ending = ConsumedError["reason"] | "piped" | "lost-destination";

/** Baselines store these words, so none may change. */
export type SourceKind =
  | "generator"
  | "async generator"
  | "iterator"
  | "iterator helper chain"
  | "Node stream"
  | "pipe-only stream"
  | "web stream"
  | "readline interface"
  | "Request or Response body";

/** What a Node stream is, where that decides the cure. */
export type Role = "file" | "request" | "proxied request";

/** A pass that misses items because an earlier one took them. */
export interface Finding {
  kind: SourceKind;
  role?: Role | undefined;
  ending: Ending;
  /** How many items the first pass took, or 0 if they could not be counted. */
  itemsRead: number;
  first: Trace;
  second: Trace;
  /** Recognises, by its two places in the code that runs, a legal use that makes the same calls as a second pass. */
  isLegal?: (first: Place, second: Place) => boolean;
}

export function isAsync(kind: SourceKind): boolean {
  return kind !== "generator" && kind !== "iterator" && kind !== "iterator helper chain";
}
