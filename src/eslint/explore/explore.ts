import { REPEATED_HOOKS } from "../apis/callbacks.js";
import { construct } from "../calls/follow.js";
import { holdsSource, makesSource, readsBody } from "../calls/relevance.js";
import { checkStores } from "../calls/stores.js";
import { runHook } from "../calls/stream-hooks.js";
import type { Closure } from "../machine/heap.js";
import type { Machine } from "../machine/machine.js";
import { watchPass, watchResult } from "../passes/watch.js";
import { isReadOnce } from "../syntax/escapes.js";
import { ITERATOR_KEYS, mentions, methodKeyOf, pathOf } from "../syntax/keys.js";
import {
  type ClassNode,
  type FunctionNode,
  type Node,
  descendants,
  enclosing,
  isClass,
  isFunction,
  returnedBy,
} from "../syntax/nodes.js";
import { codeCell, fresh, isTracked, kindOf } from "../values/cells.js";
import { methodOf } from "../values/properties.js";
import { State } from "../values/state.js";
import { type Cell, type Code, type Value, only } from "../values/value.js";
import { findSharedPosition } from "./cursor-methods.js";
import { admitsOnePass, brandOf } from "./one-pass.js";
import { callFromOutside, callTwice, entryPoints, exportedValues } from "./outside-callers.js";
import { exploreTemplate } from "./templates.js";

/** Runs the top level, and then every function and class as if called with anything its types allow. */
export function explore(m: Machine): void {
  const { ast, scopes } = m.linted;

  m.execute(ast);
  exploreTemplate(m);
  for (const value of exportedValues(m, ast)) {
    m.budget.refill();
    callTwice(
      m,
      value.filter(({ cell }) => !isClass(cell.code?.node)),
      "export",
    );
  }

  // Outer scopes come first, so each closure finds the variables that its maker left.
  for (const { type, block } of scopes.all) {
    m.budget.refill();
    if (type === "function" && isFunction(block))
      m.flow.isolated(new State(), () => exploreFunction(m, block));
    else if (type === "class" && isClass(block)) m.flow.isolated(new State(), () => exploreClass(m, block));
  }
  checkStores(m);
}

/** A function or class as its surroundings made it, or from scratch if they never got that far. */
function closureOf(m: Machine, node: FunctionNode | ClassNode): Closure {
  let made = m.heap.closures.get(node);
  if (!made) {
    const outer = enclosing(node, isFunction);
    const frame = (outer && m.heap.frames.get(outer)) ?? m.heap.topFrame(m.linted);
    m.heap.closures.set(node, (made = { cell: codeCell(m, { node, frame }), state: new State() }));
  }
  return made;
}

function exploreFunction(m: Machine, fn: FunctionNode): void {
  const holder = fn.parent.parent?.parent;
  const owner = fn.parent.parent?.type === "ClassBody" && isClass(holder) ? closureOf(m, holder) : undefined;
  const { cell, state, self: literal } = closureOf(m, fn);
  if (!cell.code) return;
  m.flow.continueFrom((owner?.state ?? state).lasting());

  let { code } = cell;
  let self = literal ?? fresh(m, undefined);
  if (owner?.cell.code) {
    const isStatic = "static" in fn.parent && fn.parent.static;
    self = isStatic ? [{ cell: owner.cell }] : fresh(m, undefined, { instanceOf: owner.cell });
    const { frame } = owner.cell.code;
    code = { node: fn, frame: { ...frame, self, owner: owner.cell }, owner: owner.cell };
  }

  const position = findSharedPosition(m.linted, fn);
  if (position) m.findings.push(position);
  else if (literal || fn.parent.type === "AssignmentExpression") checkIteratorMethod(m, code, self);

  m.heap.frames.delete(fn);
  const since = m.heap.lastId;
  const result = callFromOutside(m, code, self);
  watchResult(m, code, result, since);
  callTwice(
    m,
    result.filter(({ cell }) => cell.createdAt > since && !cell.instanceOf && !isOneOff(cell)),
    "closure",
  );
}

/** A returned function that takes nothing, and is async or gives nothing, is a task or a clean-up. */
function isOneOff({ code }: Cell): boolean {
  const fn = code?.node;
  return (
    isFunction(fn) && fn.params.length === 0 && !fn.generator && (fn.async || returnedBy(fn).length === 0)
  );
}

function checkIteratorMethod(m: Machine, code: Code, self: Value): void {
  const { node } = code;
  if (!isFunction(node) || !ITERATOR_KEYS.includes(methodKeyOf(node) ?? "")) return;
  const brand = brandOf(node);
  if (admitsOnePass(m.linted, node)) return;
  // `{ [Symbol.iterator]: () => it }` is how a bare iterator gets to one reader.
  const holder = node.parent.parent;
  if (holder?.type === "ObjectExpression" && brand !== "many" && isReadOnce(m.linted.scopes, holder)) return;
  // Nobody takes a wrapper around a stream for a collection, unless it says that it is one.
  watchPass(m, "shared", code, self, (cell) => brand === "many" || !kindOf(cell).stream);
}

function exploreClass(m: Machine, node: ClassNode): void {
  const { cell: type, state } = closureOf(m, node);
  m.flow.continueFrom(state.lasting());
  callTwice(m, [{ cell: type }], "method");

  const self = fresh(m, undefined, { instanceOf: type });
  const instance = only(self);
  construct(m, type, self, {});
  if (!instance || !(holdsSource(m, self) || makesSource(m, self))) return;

  tryAfterConstructor(m, instance);
  const use = () => {
    m.flow.aside(m.state.fork(), () => m.traverse(self, undefined, "full"));
    callTwice(m, self, ITERATOR_KEYS.some((key) => methodOf(m, instance, key)) ? "view" : "method");
    for (const key of node.superClass ? REPEATED_HOOKS : []) {
      const hook = methodOf(m, instance, key);
      if (hook?.owner === type) runHook(m, key, hook, self);
    }
    for (const key of ITERATOR_KEYS) {
      const method = methodOf(m, instance, key);
      if (method?.owner === type) checkIteratorMethod(m, method, self);
    }
  };
  use();

  // A field may get its iterator later, from a setter or a life-cycle hook.
  for (const code of entryPoints(m, instance)) {
    if (!setsField(code.node)) continue;
    m.budget.refill();
    m.flow.aside(m.state.fork(), () => {
      const since = m.heap.lastId;
      callFromOutside(m, code, self);
      const fields = [...(instance.slots?.values() ?? [])].flatMap((slot) => m.state.peek(slot));
      if (fields.some((ref) => ref.cell.createdAt > since && isTracked(ref))) use();
    });
  }
}

/** Calls each method once, if the constructor has already begun to read a stream, or has made a reader of messages. */
function tryAfterConstructor(m: Machine, instance: Cell): void {
  const state = m.state.fork();
  state.forget(({ cell }) => !kindOf(cell).stream);
  m.flow.passTime();
  const hasReader = [...(instance.slots?.values() ?? [])].some((slot) => readsBody(m, state.peek(slot)));
  for (const code of state.passes.size > 0 || hasReader ? entryPoints(m, instance) : [])
    m.flow.isolated(state.fork(), () => callFromOutside(m, code, [{ cell: instance }]));
}

/** `this.rows = map(this.rows)` does not count: that class is a pipeline, and as one-shot as any chain. */
function setsField(method: Node): boolean {
  return descendants(method).some((node) => {
    const field = node.type === "AssignmentExpression" && pathOf(node.left);
    return field && field.startsWith("this.") && !mentions(node.right, field);
  });
}
