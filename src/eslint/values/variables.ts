import type { Machine } from "../machine/machine.js";
import { type Node, isClass, isFunction, unwrap } from "../syntax/nodes.js";
import type { Variable } from "../syntax/scopes.js";
import { codeCell, declared } from "./cells.js";
import type { Frame, Slot, Value } from "./value.js";

export function slotOf(m: Machine, variable: Variable, from: Frame = m.frame): Slot {
  let found: Frame | undefined = from;
  while (found && found.node !== variable.scope.variableScope.block) found = found.outer;
  const frame = found ?? m.heap.topFrame(from.module);

  let slot = frame.slots.get(variable);
  if (!slot) {
    const fixed = !frame.module.scopes.isReassigned(variable);
    slot = { fixed, make: () => unassigned(m, variable, frame, fixed) };
    frame.slots.set(variable, slot);
  }
  return slot;
}

export function slotNamed(m: Machine, identifier: Node): Slot | undefined {
  const variable = m.frame.module.scopes.variableOf(identifier);
  return variable && slotOf(m, variable);
}

/** A variable whose assignment was not seen: it is hoisted, imported, or set by other functions. */
function unassigned(m: Machine, variable: Variable, frame: Frame, fixed: boolean): Value {
  for (const { type, node, name } of fixed ? variable.defs : []) {
    const value =
      node.type === "VariableDeclarator" && node.id === name && node.init ? unwrap(node.init) : node;
    if (type !== "Parameter" && (isFunction(value) || isClass(value))) {
      return [{ cell: codeCell(m, { node: value, frame }) }];
    }
  }
  const [name] = variable.identifiers;
  if (!name) return [];
  const naming = { module: frame.module, name: variable.name, target: name, source: undefined };
  return declared(m, name, { module: frame.module, createdAt: 0, naming });
}
