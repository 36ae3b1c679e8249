import type { NotReiterableReason } from "../../protocol/errors/not-reiterable-error.js";
import { isBuiltInCollection } from "../../protocol/is-built-in-collection.js";
import { brandOf, hasMethod } from "../../protocol/shapes.js";
import { isStream } from "../../protocol/streams.js";

/** `"proven"` needs no further check. `"probed"` passed the probe, which cannot see a draining source. */
export type Verdict = "proven" | "probed" | NotReiterableReason;

export function allowsPasses(verdict: Verdict): verdict is "proven" | "probed" {
  return verdict === "proven" || verdict === "probed";
}

export function classify(value: Iterable<unknown>): Verdict {
  const brand = brandOf(value);
  if (brand === "one") return "one-shot";
  if (brand === "many" || isBuiltInCollection(value)) return "proven";

  // The probes are dropped, never closed: a lazy wrapper would forward return() to the user's generator.
  try {
    const probe: unknown = value[Symbol.iterator]();
    if (probe === value) return "one-shot";
    if (!hasMethod(probe, "next")) return "unproven";
    return probe === value[Symbol.iterator]() ? "shared-cursor" : "probed";
  } catch {
    return "unproven";
  }
}

/** Never probes: that would lock a web stream, and a Node stream's distinct iterators share a position. */
export function classifyAsync(value: unknown): "proven" | "one-shot" | "unproven" {
  const brand = brandOf(value);
  if (brand === "many") return "proven";
  return brand === "one" || hasMethod(value, "next") || isStream(value) ? "one-shot" : "unproven";
}
