import { MANY } from "../kinds/kind.js";
import { keyOf, membersOf } from "../syntax/keys.js";
import {
  type ClassNode,
  type FunctionNode,
  type Node,
  type NodeOf,
  isClass,
  isFunction,
} from "../syntax/nodes.js";
import { codeCell, newCell } from "../values/cells.js";
import { type Machine, having } from "../values/machine.js";
import { define } from "../values/properties.js";
import { type Cell, type Value, only } from "../values/value.js";
import { name } from "./patterns.js";
import { memberKey } from "./places.js";

/** Keeps a function or class for its own exploration, unless it was made for one caller's arguments. */
export function noteMade(m: Machine, value: Value, self?: Value): void {
  const cell = only(value);
  if (!cell?.code) return;
  const { node } = cell.code;
  if (m.frames.get(m.frame.node) === m.frame) m.made.set(node, { cell, state: m.state.fork(), self });
  if (isClass(node))
    having(m, { frame: { ...m.frame, self: value } }, () => defineFields(m, cell, node, true));
}

export function evaluateCode(m: Machine, node: FunctionNode | ClassNode): Value {
  const value = [{ cell: codeCell(m, { node, frame: m.frame }) }];
  noteMade(m, value);
  return value;
}

export function defineFields(m: Machine, object: Cell, node: ClassNode, isStatic: boolean): void {
  for (const member of membersOf(node)) {
    const key = keyOf(member);
    if (member.type !== "PropertyDefinition" || member.static !== isStatic || !member.value || !key) continue;
    const value = m.evaluate(m, member.value);
    name(m, value, `this.${key}`, member, member.value);
    define(m, object, key, value, member.key);
  }
  for (const member of isStatic ? node.body.body : [])
    if (member.type === "StaticBlock") m.execute(m, member);
}

export function evaluateObject(m: Machine, node: NodeOf<"ObjectExpression">): Value {
  const cell = newCell(m, node, { literal: true });
  const self = [{ cell }];
  for (const property of node.properties) {
    if (property.type === "SpreadElement") {
      const copied = only(m.evaluate(m, property.argument));
      cell.parameter ??= copied?.parameter;
      for (const [key, slot] of copied?.slots ?? []) define(m, cell, key, m.state.get(slot));
      continue;
    }
    const key = memberKey(m, property);
    const value = m.evaluate(m, property.value);
    if (isFunction(property.value)) noteMade(m, value, self);
    if (key === undefined || property.kind === "set") continue;
    name(m, value, key, property, property.value);
    define(m, cell, key, value, property.value);
  }
  return self;
}

/** The values that one element or argument stands for. `undefined` for a spread of unknown length. */
export function evaluateItems(m: Machine, node: Node): readonly Value[] | undefined {
  if (node.type !== "SpreadElement") return [m.evaluate(m, node)];
  const source = m.evaluate(m, node.argument);
  m.traverse(m, source, node.argument, "full");
  return only(source)?.rest;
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
