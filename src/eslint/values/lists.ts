import { MANY, mayBeOneShot } from "../kinds/kind.js";
import type { Machine } from "../machine/machine.js";
import type { Node } from "../syntax/nodes.js";
import { isTracked, kindOf, newCell } from "./cells.js";
import { define, unnamedPart } from "./properties.js";
import { type Value, only } from "./value.js";

/** An array whose items are all known, as a rest parameter's are. */
export function listOf(m: Machine, items: readonly Value[]): Value {
  const cell = newCell(m, undefined, { literal: true, kind: MANY, rest: items });
  items.forEach((item, index) => define(m, cell, String(index), item));
  return [{ cell }];
}

/** The items of a list from `start` on. What a caller supplied stays the caller's. */
export function restOf(m: Machine, whole: Value, start: number, node: Node): Value {
  const list = only(whole);
  if (list?.rest) return listOf(m, list.rest.slice(start));
  const first =
    list?.parameter && kindOf(list).passes === "many"
      ? unnamedPart(m, list, String(start), mayBeOneShot)
      : [];
  if (!list || !first.some(isTracked)) return [];
  const cell = newCell(m, node, { kind: MANY, parameter: list.parameter, annotation: list.annotation });
  define(m, cell, "0", first);
  return [{ cell }];
}
