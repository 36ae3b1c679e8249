import { BODY } from "../kinds/kind.js";
import type { Machine } from "../machine/machine.js";
import type { Node } from "../syntax/nodes.js";
import { constant, kindOf, newCell } from "./cells.js";
import { propertySlot } from "./properties.js";
import type { State } from "./state.js";
import type { Cell, Value } from "./value.js";

/** The hidden property that is `true` on the paths where a message has no body. */
const EMPTY = "~empty";

export function hasNoBody(state: State, message: Cell): boolean {
  const slot = message.slots?.get(EMPTY);
  const known = slot ? state.peek(slot) : [];
  return known.length > 0 && known.every(({ cell }) => cell.constant);
}

export function assumeNoBody(m: Machine, state: State, message: Cell): void {
  state.set(propertySlot(m, message, EMPTY, undefined), constant(m, true));
}

/** A new `Request` or `Response`. */
export function newMessage(m: Machine, node: Node, hasBody: boolean, original?: Cell): Value {
  const cell = newCell(m, node, { kind: BODY, original });
  if (!hasBody) propertySlot(m, cell, EMPTY, undefined).initial = constant(m, true);
  return [{ cell }];
}

/** Whether a value is, on some path, a message that has a body. */
export function mayHaveBody(m: Machine, value: Value): boolean {
  return value.some(({ cell, many }) => !many && kindOf(cell).body && !hasNoBody(m.state, cell));
}
