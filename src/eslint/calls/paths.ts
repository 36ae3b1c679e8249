import type { Path } from "../apis/functions.js";
import type { Kind } from "../kinds/kind.js";
import type { Machine } from "../machine/machine.js";
import { kindOf } from "../values/cells.js";
import { unnamedPart } from "../values/properties.js";
import { exempting } from "../values/state.js";
import type { Argument, Value } from "../values/value.js";

const MAX_DEPTH = 4;

/** What the objects among `value` hold under `key`, on the paths where each of them is the value. */
export function partsAt(m: Machine, value: Value, key: string): Value {
  const isSure = ({ passes, mixed }: Kind) => passes === "one" && !mixed;
  return value.flatMap((ref) => {
    // A request that stands as the options of another gives that one its body.
    if (key === "body" && !ref.cell.literal && kindOf(ref.cell).body) return ref;
    return exempting(unnamedPart(m, ref.cell, key, isSure), ref.exempt ?? [], m.state.passes);
  });
}

/** The keys of the object and array literals among `value`. */
function keysIn(value: Value): string[] {
  return [...new Set(value.flatMap(({ cell }) => (cell.literal ? [...(cell.slots?.keys() ?? [])] : [])))];
}

/** A value and all that literals hold inside it, each with the keys that lead there. */
export function nestedIn(
  m: Machine,
  value: Value,
  keys: readonly string[] = [],
): { keys: readonly string[]; value: Value }[] {
  const inner = keys.length < MAX_DEPTH ? keysIn(value) : [];
  const literals = value.filter(({ cell }) => cell.literal);
  return [{ keys, value }, ...inner.flatMap((key) => nestedIn(m, partsAt(m, literals, key), [...keys, key]))];
}

function follow(m: Machine, value: Value, [key, ...rest]: readonly string[]): Value[] {
  if (key === undefined) return [value];
  if (key === "**")
    return nestedIn(m, value)
      .slice(1)
      .map((part) => part.value);
  return (key === "*" ? keysIn(value) : [key]).flatMap((name) => follow(m, partsAt(m, value, name), rest));
}

/** The values at the paths that a `KnownCallee` lists, each with the argument that it is in. */
export function argumentsAt(m: Machine, args: readonly Argument[], paths: readonly Path[]): Argument[] {
  return paths.flatMap(([position, ...keys]) => {
    const chosen = args.filter((_, index) => position === "*" || position === index);
    return chosen.flatMap(({ node, value }) =>
      follow(m, value, keys.map(String)).map((part) => ({ node, value: part })),
    );
  });
}
