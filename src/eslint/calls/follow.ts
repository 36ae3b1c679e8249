import { assumeCollection } from "../flow/conditions.js";
import { defineFields } from "../flow/literals.js";
import { bind } from "../flow/patterns.js";
import { leaveWith } from "../flow/statements.js";
import { annotationOf } from "../kinds/from-annotation.js";
import { ASYNC_ITERATOR, ITERATOR } from "../kinds/kind.js";
import type { Machine } from "../machine/machine.js";
import { checkLeft } from "../passes/hand-over.js";
import { placeOf } from "../passes/trail.js";
import { type FunctionNode, type Node, ancestorsOf, isClass, isFunction } from "../syntax/nodes.js";
import { constant, declared, fresh, isTracked } from "../values/cells.js";
import { listOf } from "../values/lists.js";
import { baseOf, classMember } from "../values/properties.js";
import type { State } from "../values/state.js";
import type { Argument, Call, Cell, Code, Frame, Lazy, Value } from "../values/value.js";
import { only, unwritten } from "../values/value.js";
import { slotNamed } from "../values/variables.js";
import { assumeParsed } from "./body-parsers.js";
import { holdsSource } from "./relevance.js";

const MAX_CALL_DEPTH = 10;

/** One re-entry shows what recursion does to an argument. */
function canEnter(m: Machine, { node }: Code): boolean {
  const entered = m.context.stack.filter(({ code }) => code.node === node).length;
  return entered < 2 && m.context.stack.length < MAX_CALL_DEPTH && m.budget.allowsCalls;
}

function inputsOf({ self, args = [] }: Call): Argument[] {
  return self ? [self, ...args] : [...args];
}

/** Runs a function's body on the caller's own values. Gives no value if the call was not followed. */
export function call(m: Machine, code: Code, given: Call): Value {
  const { node } = code;
  if (!isFunction(node)) return [];
  if (!node.generator) return run(m, code, node, given);

  const { frame } = m;
  const { self, args } = given;
  const lazy: Lazy = {
    inputs: inputsOf(given).map(({ value }) => value),
    pull(extent, reader) {
      const site = given.site ? placeOf(m, reader, given.site) : reader;
      // The body runs where the generator is read, so that is where its own reads are reported.
      const moved = (input: Argument) => (site ? { ...input, node: site } : input);
      const reading = { site: site ?? given.site, self: self && moved(self), args: args?.map(moved) };
      m.within({ generatorExtent: extent, frame: reader ? m.frame : frame }, () =>
        run(m, code, node, reading),
      );
    },
  };
  return fresh(m, given.site ?? node, { kind: node.async ? ASYNC_ITERATOR : ITERATOR, lazy });
}

function run(m: Machine, code: Code, fn: FunctionNode, given: Call, prologue?: () => void): Value {
  if (!canEnter(m, code)) return [];
  const isArrow = fn.type === "ArrowFunctionExpression";
  const frame: Frame = {
    module: code.frame.module,
    node: fn,
    outer: code.frame,
    slots: new Map(),
    self: isArrow ? code.frame.self : (given.self?.value ?? fresh(m, undefined)),
    owner: isArrow ? code.frame.owner : code.owner,
  };
  if (!given.args && !given.site && !m.heap.frames.has(fn)) m.heap.frames.set(fn, frame);

  const start = m.flow.exits.length;
  const since = m.heap.lastId;
  const activation = { ...given, code, caller: m.frame.module, inputs: inputsOf(given) };
  const runBody = () => {
    const parameters = fn.params.filter((node) => node.type !== "Identifier" || node.name !== "this");
    const [first] = parameters.map((node, index) => bindParameter(m, fn, node, given.args?.slice(index)));
    prologue?.();
    if (first && m.isExploring) assumeParsed(m, fn, first);
    if (fn.body.type === "BlockStatement") m.execute(fn.body);
    leaveWith(m, fn.body.type === "BlockStatement" ? null : fn.body);
  };
  // The caller of an async function goes on at once, unless it awaits the result.
  const runAsCalled = fn.async && !fn.generator ? () => m.flow.concurrently(runBody) : runBody;
  m.within({ frame, stack: [...m.context.stack, activation] }, runAsCalled);

  const ends = m.flow.takeStates(start, ({ type }) => type === "return" || type === "yield");
  m.flow.continueFrom(...ends);
  carryNarrowing(m, fn, frame, given.args ?? []);
  if (m.heap.frames.get(fn) === frame) checkLeft(m, fn, frame);
  else release(m, frame, since);
  for (const { cell } of m.state.result) if (isOwnedBy(frame, since, m.state, cell)) cell.naming = undefined;
  return m.state.result;
}

/** Takes what only a finished call could see out of the state, which every later join would pay for. */
function release({ state }: Machine, frame: Frame, since: number): void {
  for (const slot of frame.slots.values()) {
    const last = state.peek(slot);
    if (last.length > 0) state.set(slot, (slot.initial = last));
  }
  if (state.result.some(({ cell }) => cell.code ?? cell.slots ?? cell.lazy)) return;
  state.forget(
    ({ cell }) => isOwnedBy(frame, since, state, cell) && !state.result.some((ref) => ref.cell === cell),
  );
}

/** Whether a call made a value, and has stored it nowhere that outlives the call. */
function isOwnedBy({ module, node }: Frame, since: number, state: State, cell: Cell): boolean {
  const { createdAt, naming } = cell;
  if (createdAt <= since) return false;
  const isLocal = !naming || module.scopes.variableOf(naming.target)?.scope.variableScope.block === node;
  return (isLocal || naming.target.type === "Property") && state.slotsHolding(cell).length === 0;
}

/** A callee that returns only for a collection is an assertion, whatever its signature says. */
function carryNarrowing(m: Machine, fn: FunctionNode, frame: Frame, args: readonly Argument[]): void {
  fn.params.forEach((parameter, index) => {
    const variable = frame.module.scopes.variableOf(parameter);
    const slot = variable && frame.slots.get(variable);
    const { node, value = [] } = args[index] ?? {};
    if (!slot?.fixed || node?.type !== "Identifier" || !value.some(isTracked)) return;
    if (m.state.get(slot).every(({ many }) => many)) assumeCollection(m, m.state, node);
  });
}

/** A callback's parameter that has no type of its own is given by the function that takes the callback. */
function isTypedByHook({ frame: { module } }: Machine, fn: FunctionNode, parameter: Node): boolean {
  if (annotationOf(parameter) || module.annotations.documented(parameter).passes !== "unknown") return false;
  const user = ancestorsOf(fn).find(({ type }) => type !== "Property" && type !== "ObjectExpression");
  const isCall = user?.type === "CallExpression" || user?.type === "NewExpression";
  return isCall ? user.callee !== fn : user?.type === "JSXExpressionContainer";
}

function bindParameter(
  m: Machine,
  fn: FunctionNode,
  parameter: Node,
  args: readonly Argument[] | undefined,
): Value {
  let target = parameter.type === "TSParameterProperty" ? parameter.parameter : parameter;
  if (target.type === "AssignmentPattern") target = target.left;

  let value: Value;
  if (!args) {
    const supplied = isTypedByHook(m, fn, target) ? undefined : target;
    value = declared(m, target, { parameter: supplied, instanceOf: writtenClass(m, target) });
  } else if (parameter.type === "RestElement") {
    const items = args.map((argument) => argument.value);
    value = listOf(m, items);
  } else {
    value = args[0]?.value ?? constant(m, undefined);
  }
  bind(m, parameter.type === "RestElement" ? parameter.argument : parameter, value, { declares: true });
  return value;
}

/** The class in this file that a parameter's annotation names. With types, the compiler finds its methods. */
function writtenClass(m: Machine, parameter: Node): Cell | undefined {
  const written = m.frame.module.types ? undefined : annotationOf(parameter);
  const slot = written?.type === "TSTypeReference" ? slotNamed(m, written.typeName) : undefined;
  const cell = slot && only(m.state.get(slot));
  return isClass(cell?.code?.node) ? cell : undefined;
}

/** Runs the field initialisers and the constructor of `type` on a new object. */
export function construct(m: Machine, type: Cell, self: Value, given: Call): void {
  const { code } = type;
  const object = only(self);
  if (!code || !isClass(code.node) || !object) return;
  const { node } = code;
  const initialise = () => {
    const frame = { ...code.frame, node: node.body, outer: code.frame, slots: new Map(), self, owner: type };
    m.within({ frame }, () => defineFields(m, object, node, false));
  };

  const constructor = classMember(m, type, "constructor");
  const withSelf = { ...given, self: unwritten(self) };
  if (constructor?.owner === type && isFunction(constructor.node)) {
    run(m, constructor, constructor.node, withSelf, initialise);
    return;
  }
  const base = baseOf(m, type, given.args?.some(({ value }) => holdsSource(m, value)) === true);
  if (base && canEnter(m, code)) {
    const activation = { code, caller: m.frame.module, inputs: [] };
    m.within({ stack: [...m.context.stack, activation] }, () => construct(m, base, self, given));
  }
  initialise();
}
