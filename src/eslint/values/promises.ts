import type { Machine } from "../machine/machine.js";
import type { Node } from "../syntax/nodes.js";
import { fresh, kindOf } from "./cells.js";
import { holding, propertySlot } from "./properties.js";
import { exempting } from "./state.js";
import { type Value, only } from "./value.js";

/** The hidden property in which a promise has its value. */
const PROMISED = "~promised";

export function promiseOf(m: Machine, node: Node, value: Value): Value {
  return holding(m, PROMISED, value, node);
}

/** What awaiting a value gives. A promise gives the same value each time. */
export function awaited(m: Machine, value: Value, node: Node): Value {
  const cell = only(value);
  if (!cell)
    return value.flatMap((ref) =>
      ref.cell.slots?.has(PROMISED)
        ? exempting(awaited(m, [ref], node), ref.exempt ?? [], m.state.passes)
        : ref,
    );
  if (cell.constant || cell.literal || cell.instanceOf || kindOf(cell).passes !== "unknown") return value;

  const slot = propertySlot(m, cell, PROMISED, node);
  const promised =
    cell.annotation?.type === "TSTypeReference" ? cell.annotation.typeArguments?.params[0] : undefined;
  if (promised) slot.initial ??= fresh(m, node, { annotation: promised, parameter: cell.parameter });
  return m.state.get(slot);
}
