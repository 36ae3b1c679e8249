import { HELD_MESSAGES, MESSAGE_NAMES } from "../apis/conventions.js";
import { BODY, REQUEST } from "../kinds/kind.js";
import type { Machine } from "../machine/machine.js";
import { pathOf } from "../syntax/keys.js";
import { type Node, isFunction } from "../syntax/nodes.js";
import { constant, kindOf, newCell, recognise } from "./cells.js";
import { propertySlot } from "./properties.js";
import type { State } from "./state.js";
import type { Argument, Cell, Value } from "./value.js";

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
export function newMessage(m: Machine, node: Node, hasBody: boolean, traits: Partial<Cell>): Value {
  const cell = newCell(m, node, traits);
  if (!hasBody) propertySlot(m, cell, EMPTY, undefined).initial = constant(m, true);
  return [{ cell }];
}

/** Whether a value is, on some path, a message that has a body. */
export function mayHaveBody(m: Machine, value: Value): boolean {
  return value.some(({ cell, many }) => !many && kindOf(cell).body && !hasNoBody(m.state, cell));
}

export function noteAddedData({ state }: Machine, object: Cell): void {
  if ([...state.passes].some(({ cell }) => cell === object)) object.hasAddedData = true;
}

export function cloneOf(m: Machine, node: Node, value: Value): Value {
  const originals = value.map(({ cell }) => cell);
  const kind = originals.some((cell) => kindOf(cell).isRequest) ? REQUEST : BODY;
  return newMessage(m, node, mayHaveBody(m, value), { kind, originals });
}

/** What a body's reader is called on is a message if the compiler has narrowed it to one, or its name says so. */
export function recogniseMessage({ frame: { module } }: Machine, { node, value }: Argument): void {
  const path = node && pathOf(node);
  if (!node || !path) return;
  const typed = module.types?.resolvedKindAt(node);
  const isBareParameter = isFunction(module.scopes.variableOf(node)?.identifiers[0]?.parent);
  if (typed?.body) recognise(value, typed);
  else if (!typed && !isBareParameter && HELD_MESSAGES.test(path))
    recognise(value, path.endsWith(".res") ? BODY : REQUEST);
}

/** An argument whose type did not resolve is a message if its name and the callee's parameter both say so. */
export function recogniseArgument({ frame: { module } }: Machine, { node, value }: Argument): void {
  const { types } = module;
  if (node?.type !== "Identifier" || !MESSAGE_NAMES.test(node.name) || types?.resolvedKindAt(node)) return;
  const expected = types?.expectedAt(node);
  const kind = expected && types?.kinds.of(expected);
  if (kind?.body && !kind.mixed) recognise(value, kind);
}
