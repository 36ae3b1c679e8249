import { MANY, UNKNOWN } from "../kinds/kind.js";
import type { Machine } from "../machine/machine.js";
import { ITERATOR_KEYS, keyOf, membersOf } from "../syntax/keys.js";
import type { ClassNode, FunctionNode, Node, NodeOf } from "../syntax/nodes.js";
import { isClass, isFunction } from "../syntax/nodes.js";
import { codeCell, newCell } from "../values/cells.js";
import { define } from "../values/properties.js";
import { type Cell, type Value, only } from "../values/value.js";
import { name } from "./patterns.js";
import { memberKey } from "./places.js";

/** Keeps a function or class for its own exploration, unless it was made for one caller's arguments. */
export function noteClosure(m: Machine, value: Value, self?: Value): void {
  const cell = only(value);
  if (!cell?.code) return;
  const { node } = cell.code;
  if (m.heap.frames.get(m.frame.node) === m.frame)
    m.heap.closures.set(node, { cell, state: m.state.fork(), self });
  if (isClass(node))
    m.within({ frame: { ...m.frame, self: value } }, () => defineFields(m, cell, node, true));
}

export function evaluateCode(m: Machine, node: FunctionNode | ClassNode): Value {
  const value = [{ cell: codeCell(m, { node, frame: m.frame }) }];
  noteClosure(m, value);
  return value;
}

export function defineFields(m: Machine, object: Cell, node: ClassNode, isStatic: boolean): void {
  for (const member of membersOf(node)) {
    const key = keyOf(member);
    if (member.type !== "PropertyDefinition" || member.static !== isStatic || !member.value || !key) continue;
    const value = m.evaluate(member.value);
    name(m, value, `this.${key}`, member, member.value);
    define(m, object, key, value, member.key);
  }
  for (const member of isStatic ? node.body.body : []) if (member.type === "StaticBlock") m.execute(member);
}

export function spreadInto(m: Machine, object: Cell, value: Value): void {
  const copied = value.filter(({ cell }) => !cell.constant);
  object.parameter ??= only(copied)?.parameter;
  object.spreads ??= copied.map(({ cell }) => (cell.literal ? cell.spreads : cell)).find(Boolean);
  // A message's properties are on its prototype, where a spread does not look.
  const slots = copied.flatMap(({ cell }) => (cell.kind?.body ? [] : [...(cell.slots ?? [])]));
  for (const key of new Set(slots.map(([key]) => key)))
    define(
      m,
      object,
      key,
      slots.flatMap(([name, slot]) => (name === key ? m.state.get(slot) : [])),
    );
}

export function evaluateObject(m: Machine, node: NodeOf<"ObjectExpression">): Value {
  const cell = newCell(m, node, { literal: true });
  const self = [{ cell }];
  for (const property of node.properties) {
    if (property.type === "SpreadElement") {
      spreadInto(m, cell, m.evaluate(property.argument));
      continue;
    }
    const key = memberKey(m, property);
    const value = m.evaluate(property.value);
    if (isFunction(property.value)) noteClosure(m, value, self);
    if (key === undefined || property.kind === "set") continue;
    name(m, value, key, property, property.value);
    define(m, cell, key, value, property.value);
  }
  // The compiler takes long over a literal's type, and most literals are plainly no source.
  if (!cell.spreads && !ITERATOR_KEYS.some((key) => cell.slots?.has(key))) cell.kind = UNKNOWN;
  return self;
}

/** Traverses what is spread, and gives it. */
export function evaluateSpread(m: Machine, { argument }: NodeOf<"SpreadElement">): Value {
  const source = m.evaluate(argument);
  m.traverse(source, argument, "full");
  return source;
}

/** The values that one element stands for. `undefined` for a spread of unknown length. */
function evaluateItems(m: Machine, node: Node): readonly Value[] | undefined {
  return node.type === "SpreadElement" ? only(evaluateSpread(m, node))?.rest : [m.evaluate(node)];
}

export function evaluateArray(m: Machine, node: NodeOf<"ArrayExpression">): Value {
  const cell = newCell(m, node, { literal: true, kind: MANY });
  let index = 0;
  for (const element of node.elements) {
    const items = element ? evaluateItems(m, element) : [[]];
    if (!items) index = NaN;
    for (const value of items ?? []) {
      if (index >= 0 && !only(value)?.constant) define(m, cell, String(index), value);
      index++;
    }
  }
  return [{ cell }];
}
