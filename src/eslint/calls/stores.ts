import type { StoreApi } from "../apis/frameworks.js";
import { UNKNOWN } from "../kinds/kind.js";
import type { Machine } from "../machine/machine.js";
import type { Module } from "../program/module.js";
import { keyOf } from "../syntax/keys.js";
import { ancestorsOf } from "../syntax/nodes.js";
import { fresh, kindOf, newCell } from "../values/cells.js";
import { define, propertySlot } from "../values/properties.js";
import { putInStore } from "../values/stores.js";
import { type Argument, type Store, type Value, only } from "../values/value.js";
import { returnedIterator } from "./kept-results.js";
import { holdsSource } from "./relevance.js";
import type { Site } from "./site.js";

/** Applies a call such as `useState(initial)` or `$state(initial)`, and gives what the framework would. */
export function applyStore(m: Machine, { node, args: [initial] }: Site, api: StoreApi): Value {
  // A reactive object has the properties of the one that it was made from.
  if (api.shape === "plain" && initial && only(initial.value)?.literal && holdsSource(m, initial.value))
    return initial.value;

  const store: Store = { api, call: node, owner: m.frame.node, held: [], isReread: api.derived === true };
  if (m.isExploring || m.frame.node.type === "ClassBody") m.heap.stores.push(store);
  if (initial) setStore(m, store, initial);
  const key = api.key ?? "0";
  const declaredKind = api.shape === "plain" ? undefined : m.frame.module.types?.kindOfPart(node, key);
  // An initialiser from another file shows only in the type.
  const isIterator = declaredKind?.passes === "one" && !declaredKind.mixed && !declaredKind.stream;
  if (isIterator && initial?.node && store.held.length === 0)
    store.held.push({ cell: newCell(m, undefined, { kind: declaredKind }), node: initial.node });

  // Unless it starts as an iterator, the value is whatever a later assignment has made it.
  const cell =
    store.held[0]?.cell ?? newCell(m, api.shape === "plain" ? node : undefined, { kind: declaredKind });
  cell.store = store;
  if (api.shape === "plain") return [{ cell }];

  const result = newCell(m, node, { literal: true, kind: UNKNOWN });
  define(m, result, key, [{ cell }]);
  if (api.shape === "box") propertySlot(m, result, key, undefined).store = store;
  else define(m, result, "1", fresh(m, undefined, { sets: store }));
  return [{ cell: result }];
}

/** React calls a function that it is given as state, and keeps the result. */
function setStore(m: Machine, store: Store, given: Argument): void {
  if (store.api.shape !== "pair" || !only(given.value)?.code) return putInStore(m, store, given);
  const held = returnedIterator(m, given);
  if (held) store.held.push(held);
}

export function noteSetterCall(m: Machine, { target, args: [given] }: Site): void {
  const store = only(target)?.sets;
  if (!store || !given) return;
  setStore(m, store, given);
  // Whatever runs next gets the new value.
  m.state.forget(({ cell }) => cell.store === store);
}

/** Whether the function that owns a store hands its value to its callers, who can read it at any time. */
function isHandedOut({ scopes }: Module, { call, api }: Store): boolean {
  const pattern = call.parent.type === "VariableDeclarator" ? call.parent.id : undefined;
  const id = pattern?.type === "ArrayPattern" ? pattern.elements[0] : pattern;
  return ((id && scopes.variableOf(id)?.references) ?? []).some(({ identifier }) => {
    const read =
      api.key && identifier.parent && keyOf(identifier.parent) === api.key ? identifier.parent : identifier;
    const user = ancestorsOf(read).find(
      ({ type }) => !/^(Property|(Object|Array|TSAs)Expression)$/.test(type),
    );
    return user?.type === "ReturnStatement";
  });
}

/** Reports the iterators in stores that are read again. This waits until every function has been explored. */
export function checkStores(m: Machine): void {
  for (const store of m.heap.stores) {
    for (const { cell, node } of store.held) {
      // A generator may be handed out for its position. A collection's iterator hardly ever is.
      const isExposed = kindOf(cell).resumable && !cell.stepped && isHandedOut(m.linted, store);
      if (store.isReread || isExposed) m.findings.push({ type: "memo", cell, node, call: store.call });
    }
  }
}
