import type { NotReiterableReason } from "../errors/not-reiterable-error.js";
import { isStream } from "../stream-shapes.js";
import { isBuiltInCollection } from "./is-built-in-collection.js";
import { brandOf, hasMethod, isAsyncIterable, isIterable, propertyOf } from "../shapes.js";
import { unwatched } from "../sources/detector.js";

/** `"proven"` needs no further check. `"probed"` passed the probe, which cannot see a draining source. */
export type Verdict = "proven" | "probed" | NotReiterableReason;

export function allowsPasses(verdict: Verdict): verdict is "proven" | "probed" {
  return verdict === "proven" || verdict === "probed";
}

export function classify(value: Iterable<unknown>): Verdict {
  const brand = brandOf(value);
  if (brand === "one") return "one-shot";
  if (brand === "many" || isBuiltInCollection(value)) return "proven";
  // A minipass stream hands out new sync iterators, all over one position.
  return isStream(value) ? "one-shot" : unwatched(() => probe(value));
}

/** The iterators are dropped, never closed: a lazy wrapper would forward `return()` to the user's generator. */
function probe(value: Iterable<unknown>): Verdict {
  try {
    const iterator: unknown = value[Symbol.iterator]();
    if (iterator === value) return "one-shot";
    if (!hasMethod(iterator, "next")) return "unproven";
    return iterator === value[Symbol.iterator]() ? "shared-cursor" : "probed";
  } catch {
    return "unproven";
  }
}

/** Never probes: that would lock a web stream, and a Node stream's distinct iterators share a position. */
export function classifyAsync(value: unknown): "proven" | "one-shot" | "unproven" {
  // A spread copy of one of this library's re-iterables has the brand only on its iterator method.
  const brand = brandOf(value) ?? brandOf(propertyOf(value, Symbol.asyncIterator));
  if (brand === "many") return "proven";
  return brand === "one" || hasMethod(value, "next") || isStream(value) ? "one-shot" : "unproven";
}

/** Classifies whatever a wrapper takes, by the protocol that the wrapper would read it with. */
export function classifyInput(input: unknown, isAsync: boolean): Verdict {
  if (isAsync && isAsyncIterable(input)) return classifyAsync(input);
  return isIterable(input) ? classify(input) : "one-shot";
}
