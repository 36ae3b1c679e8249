import { KOA_CONTEXTS } from "../apis/conventions.js";
import { annotationOf } from "../kinds/from-annotation.js";
import type { Machine } from "../machine/machine.js";
import { reaches } from "../passes/trail.js";
import { readWrapper, traverseAs } from "../passes/traverse.js";
import { keyOf, pathOf } from "../syntax/keys.js";
import { type Node, type NodeOf, unwrap } from "../syntax/nodes.js";
import { described, fresh, kindOf, newCell, oneShotIn } from "../values/cells.js";
import { restOf } from "../values/lists.js";
import { noteAddedData } from "../values/messages.js";
import { define, propertySlot, readProperty } from "../values/properties.js";
import { putInStore } from "../values/stores.js";
import { type Argument, type Cell, type Slot, type Value, only } from "../values/value.js";
import { slotNamed } from "../values/variables.js";
import { memberKey } from "./places.js";
import { splitOnNothing } from "./splits.js";

export interface Binding {
  readonly declares?: boolean;
  /** The expression that the value came from. */
  readonly source?: Node;
}

export function name(m: Machine, value: Value, label: string, target: Node, source?: Node): void {
  const { module } = m.frame;
  const isParameter = module.scopes.variableOf(target)?.defs[0]?.type === "Parameter";
  for (const { cell } of value) {
    // A callee's name for its parameter would mean nothing at the caller's line.
    const isOwn = !isParameter || source !== undefined || cell.node === target;
    if (cell.naming && !isParameter && cell.naming.name !== label) cell.isAliased = true;
    if (isOwn && !cell.constant) cell.naming ??= { module, name: label, target, source };
  }
}

/** Assigns a value to a name, a property or a destructuring pattern. */
export function bind(m: Machine, pattern: Node, given: Value, { declares, source }: Binding): void {
  const target = unwrap(pattern);
  const annotation = annotationOf(target);
  const value = annotation || given.length === 0 ? described(m, given, target, annotation) : given;

  switch (target.type) {
    case "Identifier": {
      const slot = slotNamed(m, target);
      if (!slot) return;
      name(m, value, target.name, target, source);
      if (!declares) forgetReplaced(m, slot, target.name, value);
      if (declares && slot.fixed) slot.initial = value;
      if (declares && source && only(value)?.store?.call === unwrap(source)) slot.store = only(value)?.store;
      else if (slot.store) putInStore(m, slot.store, { node: source, value });
      return m.state.set(slot, declares ? value : filling(m, slot, value));
    }
    case "MemberExpression": {
      const object = only(m.evaluate(target.object).filter(({ cell }) => !cell.constant));
      const key = memberKey(m, target);
      if (!object || key === undefined) return;
      if (m.context.watch && object.createdAt <= m.context.watch.since && !oneShotIn(value))
        m.context.watch.stores = true;
      name(m, value, pathOf(target) ?? key, target, source);
      noteAddedData(m, object);
      if (!object.instanceOf) readWrapper(m, value);
      if (key === "body" && KOA_CONTEXTS.test(pathOf(target.object) ?? ""))
        sendOlder(m, { node: source, value }, object);
      const slot = propertySlot(m, object, key, target);
      if (slot.store) putInStore(m, slot.store, { node: source, value });
      return m.state.set(slot, filling(m, slot, value));
    }
    case "AssignmentPattern": {
      const [missing, present, rest] = splitOnNothing(m, { value });
      const chosen = m.flow.either([present, () => rest], [missing, () => m.evaluate(target.right)]);
      return bind(m, target.left, chosen, { declares });
    }
    case "ObjectPattern":
      for (const property of target.properties) {
        if (property.type === "RestElement")
          bind(m, property.argument, without(m, value, target), { declares });
        else bindPart(m, property.value, value, memberKey(m, property), declares);
      }
      return;
    case "ArrayPattern": {
      const takesAll = target.elements.at(-1)?.type === "RestElement";
      m.traverse(value, source ?? target, takesAll ? "full" : "early");
      target.elements.forEach((element, index) => {
        if (element?.type === "RestElement")
          bind(m, element.argument, restOf(m, value, index, element.argument), { declares });
        else if (element)
          bindPart(m, element, value, only(value)?.lazy ? undefined : String(index), declares);
      });
      return;
    }
    case "TSParameterProperty": {
      const { parameter } = target;
      const id = parameter.type === "AssignmentPattern" ? parameter.left : parameter;
      bind(m, parameter, value, { declares });
      const self = only(m.frame.self);
      if (self && id.type === "Identifier") m.state.set(propertySlot(m, self, id.name, id), m.evaluate(id));
      return;
    }
    default:
      return;
  }
}

/** Koa sends what a route sets as the `body` of its context. Only a stream from before the request can be sent twice. */
function sendOlder(m: Machine, { node, value }: Argument, context: Cell): void {
  const older = value.filter(({ cell }) => cell.createdAt < context.createdAt && kindOf(cell).stream);
  traverseAs(m, { sent: true }, { node, value: older });
}

/** Nothing can reach a source again once the only variable that held it is given another. */
function forgetReplaced(m: Machine, slot: Slot, label: string, next: Value): void {
  const old = m.state.passes.size > 0 ? m.state.peek(slot) : [];
  const isLost = (cell: Cell) =>
    !cell.isAliased &&
    cell.naming?.name === label &&
    /^(Call|New|Await)/.test(cell.naming.source?.type ?? "") &&
    !reaches(m, next, cell);
  m.state.forget((pass) => old.some(({ cell }) => cell === pass.cell) && isLost(pass.cell));
}

/** What goes into a place that was just found empty is taken to fill it, as in `cache ??= read(xs)`. */
function filling(m: Machine, slot: Slot, value: Value): Value {
  const before = m.state.peek(slot);
  const wasEmpty =
    before.length > 0 && before.every(({ truthy, is }) => truthy === false || (is && !is.value));
  return wasEmpty ? value.map((ref) => (ref.cell.constant ? ref : { ...ref, truthy: true })) : value;
}

/** What the rest element of `pattern` gets. Only a literal's properties are known well enough to leave some out. */
function without(m: Machine, whole: Value, pattern: NodeOf<"ObjectPattern">): Value {
  const object = only(whole);
  if (!object?.literal) return whole;
  const taken = pattern.properties.map(keyOf);
  const cell = newCell(m, undefined, { literal: true, parameter: object.parameter, spreads: object.spreads });
  for (const [key, slot] of object.slots ?? [])
    if (!taken.includes(key)) define(m, cell, key, m.state.get(slot));
  return [{ cell }];
}

function bindPart(m: Machine, target: Node, whole: Value, key: string | undefined, declares?: boolean): void {
  const typed = target.type === "AssignmentPattern" ? target.left : target;
  const part = key === undefined ? fresh(m, typed) : readProperty(m, whole, key, typed).value;
  bind(m, target, part, { declares });
}
