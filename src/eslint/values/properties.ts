import { HELD_MESSAGES } from "../apis/conventions.js";
import { MESSAGE_PARTS } from "../apis/methods.js";
import { type Kind, STREAM, UNKNOWN } from "../kinds/kind.js";
import type { Machine } from "../machine/machine.js";
import { membersNamed, pathOf } from "../syntax/keys.js";
import { type Node, isClass, isFunction } from "../syntax/nodes.js";
import { codeCell, fresh, isTracked, kindOf, newCell } from "./cells.js";
import { exempting } from "./state.js";
import { type Cell, type Code, type Slot, type Value, only } from "./value.js";

const MAX_ANCESTORS = 8;

/** `node` is the syntax that gives the property's type, should nothing have been stored in it. */
export function propertySlot(m: Machine, object: Cell, key: string, node: Node | undefined): Slot {
  object.slots ??= new Map();
  let slot = object.slots.get(key);
  if (!slot) {
    const { module } = m.frame;
    const make = () => {
      const annotation = module.types ? undefined : writtenType(object, key);
      const traits = { module, annotation, createdAt: object.createdAt, parameter: object.parameter };
      if (!MESSAGE_PARTS.has(key) || !kindOf(object).body) return fresh(m, node, traits);
      const kind = key === "body" ? { ...STREAM, mixed: true } : undefined;
      return fresh(m, node, { ...traits, kind, part: { of: object, key } });
    };
    object.slots.set(key, (slot = { fixed: false, make }));
  }
  return slot;
}

function writtenType({ module, annotation, instanceOf }: Cell, key: string): Node | undefined {
  return module.annotations.part(annotation ?? instanceOf?.code?.node, key);
}

/** A property or an item that the code does not name, if its declared kind is one that `wanted` accepts. */
export function unnamedPart(m: Machine, object: Cell, key: string, wanted: (kind: Kind) => boolean): Value {
  const known = object.slots?.get(key);
  if (known) return m.state.get(known);
  const { module, node, createdAt, parameter } = object;
  if (object.literal || object.constant || !node) return [];
  const kind = module.types?.kindOfPart(node, key) ?? module.annotations.kind(writtenType(object, key));
  if (!wanted(kind)) return [];
  const slot = propertySlot(m, object, key, undefined);
  return (slot.initial = fresh(m, undefined, { kind, createdAt, parameter }));
}

/** Gives a new object a property. Constants go in the state, since other functions may change them. */
export function define(m: Machine, object: Cell, key: string, value: Value, node?: Node): void {
  const slot = propertySlot(m, object, key, node);
  if (!value.some(({ cell }) => cell.constant)) slot.initial = value;
  m.state.set(slot, value);
}

/** A new object that is known to have one property. */
export function holding(m: Machine, key: string, value: Value, node?: Node): Value {
  const cell = newCell(m, node, { kind: UNKNOWN });
  define(m, cell, key, value);
  return [{ cell }];
}

/** The function or class that a value is, also when it is only known as an import. */
export function codeOf(m: Machine, value: Value, name: Node): Cell | undefined {
  const known = only(value);
  if (known?.code) return known;
  const definition = m.frame.module.definitionOf(name);
  if (!definition) return undefined;
  const frame = m.heap.topFrame(definition.module);
  const holder = definition.node.parent.parent?.parent;
  const owner =
    isClass(holder) && isFunction(definition.node) ? codeCell(m, { node: holder, frame }) : undefined;
  return codeCell(m, { node: definition.node, frame, owner });
}

export function baseOf(m: Machine, { code }: Cell, anywhere: boolean): Cell | undefined {
  const parent = isClass(code?.node) ? code.node.superClass : null;
  if (!code || !parent || (parent.type !== "Identifier" && parent.type !== "MemberExpression"))
    return undefined;
  return m.within({ frame: code.frame }, () => {
    const value = m.evaluate(parent);
    return anywhere || only(value)?.code ? codeOf(m, value, parent) : undefined;
  });
}

/** A method or getter of a class or of its ancestors. */
export function classMember(
  m: Machine,
  start: Cell | undefined,
  key: string,
  isStatic = false,
): Code | undefined {
  let owner = start;
  for (let hops = 0; owner?.code && isClass(owner.code.node) && hops < MAX_ANCESTORS; hops++) {
    for (const member of membersNamed(owner.code.node, key)) {
      if (member.static !== isStatic || !isFunction(member.value)) continue;
      if (member.type === "MethodDefinition" && member.kind === "set") continue;
      return { node: member.value, frame: owner.code.frame, owner };
    }
    // Reading another file for each property would cost too much. A call finds its method through types.
    owner = baseOf(m, owner, false);
  }
  return undefined;
}

export function methodOf(m: Machine, object: Cell, key: string): Code | undefined {
  const slot = object.slots?.get(key);
  const own = slot && only(m.state.peek(slot))?.code;
  return own ?? classMember(m, object.instanceOf ?? object, key, !object.instanceOf);
}

export function isGetter({ node }: Code): boolean {
  return "kind" in node.parent && node.parent.kind === "get";
}

export interface Place {
  readonly value: Value;
  /** Where to record what a test shows about the value. */
  readonly slot?: Slot;
}

export function readProperty(m: Machine, objects: Value, key: string, node?: Node, receiver?: Node): Place {
  const holders = objects.filter(({ cell }) => !cell.constant);
  const object = only(holders);
  if (!object) {
    const value = holders.flatMap((ref) => readProperty(m, [ref], key, node, receiver).value);
    return { value: value.length > 0 && value.length <= holders.length ? value : fresh(m, node) };
  }

  const code = methodOf(m, object, key);
  if (code && isGetter(code)) {
    const value = m.call(code, { site: node, self: { node: receiver, value: holders }, args: [] });
    return { value: value.length > 0 ? value : fresh(m, node) };
  }
  if (code && !object.slots?.has(key)) return { value: [{ cell: codeCell(m, code) }] };

  const slot = propertySlot(m, object, key, node);
  const value = m.state.get(slot);
  const { types } = m.frame.module;
  const isSteady = only(value)?.part ?? (node && HELD_MESSAGES.test(pathOf(node) ?? ""));
  if (node && types && value.some(isTracked) && !isSteady && types.isGetter(node))
    return { value: fresh(m, node) };
  return {
    value: holders.length === 1 ? exempting(value, holders[0]?.exempt ?? [], m.state.passes) : value,
    slot,
  };
}
