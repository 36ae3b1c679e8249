import type { Machine } from "../machine/machine.js";
import { isRuledOut } from "../passes/conflicts.js";
import { type Node, type NodeOf, unwrap } from "../syntax/nodes.js";
import { State } from "../values/state.js";
import { type Value, only } from "../values/value.js";
import { collectionTest, isSteady, namedCondition } from "./guards.js";
import { noteClass, repeatableTest, splitOnSpentFlag } from "./message-tests.js";
import { read } from "./places.js";
import {
  type Split,
  splitOnConstant,
  splitOnEquality,
  splitOnOrder,
  splitOnRelation,
  splitOnTruth,
} from "./splits.js";

function compare(m: Machine, { left, operator, right }: NodeOf<"BinaryExpression">): [State, State] {
  const [a, b] = [read(m, left), read(m, right)];
  let outcome: Split | [State, State];
  if (/^[=!]=/.test(operator)) {
    outcome = only(a.value)?.constant ? splitOnEquality(m, b, a.value) : splitOnEquality(m, a, b.value);
  } else if (/^[<>]=?$/.test(operator)) {
    outcome = splitOnOrder(m, a.value, operator === "<" || operator === ">=" ? "<" : "<=", b.value);
  } else {
    outcome = splitOnRelation(m, a.value, operator, b.value);
  }
  const [yes, no] = outcome;
  return /^(!|>=?$)/.test(operator) ? [no, yes] : [yes, no];
}

/** Records in `state` that what `subject` names is a collection, and so are its aliases there. */
export function assumeCollection(m: Machine, state: State, subject: Node): void {
  const { slot } = read(m, subject);
  if (!slot) return;
  const cell = only(state.get(slot));
  for (const alias of [slot, ...(cell ? state.slotsHolding(cell) : [])]) {
    const narrowed = state.get(alias).map((ref) => ({ ...ref, many: true }));
    state.set(alias, narrowed);
  }
}

function splitOnTest(m: Machine, test: Node): Split | [State, State] {
  if (test.type === "BinaryExpression") return compare(m, test);
  const place = read(m, test);
  const question = place.value.some(({ cell }) => cell.constant) ? undefined : repeatableTest(m, test);
  return question ? splitOnConstant(m, question.place, question.answer) : splitOnTruth(m, place);
}

export function branch(m: Machine, test: Node): [State, State] {
  const node = namedCondition(m.frame.module, unwrap(test), m.context.isRetesting);
  if (node.type === "UnaryExpression" && node.operator === "!") {
    const [yes, no] = m.branch(node.argument);
    return [no, yes];
  }
  if (node.type === "LogicalExpression" && node.operator !== "??") {
    const [yes, no] = m.branch(node.left);
    m.flow.continueFrom(node.operator === "&&" ? yes : no);
    const [thenYes, thenNo] = m.branch(node.right);
    return node.operator === "&&" ? [thenYes, State.join(no, thenNo)] : [State.join(yes, thenYes), thenNo];
  }

  if (node.type === "BinaryExpression" && node.operator === "instanceof") noteClass(m, node);
  const [yes, no] = splitOnSpentFlag(m, node) ?? splitOnTest(m, node);
  const guard = collectionTest(m.frame.module, node);
  if (guard) assumeCollection(m, guard.when ? yes : no, guard.subject);
  return [yes, no];
}

/** Runs the two sides of an `if` or of a `?:`. */
export function choose(m: Machine, node: NodeOf<"IfStatement" | "ConditionalExpression">): Value {
  const { test, consequent, alternate } = node;
  const [yes, no] = m.branch(test);
  const { frame, conditions = [] } = m.context;
  const tested = unwrap(test.type === "UnaryExpression" ? test.argument : test);
  const named = namedCondition(frame.module, tested, true);
  const isCompound =
    (named !== tested || named.type === "LogicalExpression") && isSteady(frame.module, test, () => true);
  const run = (code: Node) => (node.type === "IfStatement" ? m.execute(code) : m.evaluate(code));
  const side = (code: Node | null, outcome: boolean) => () => {
    m.state.forget((pass) => pass.conditions !== undefined && isRuledOut(m, pass));
    if (!code) return [];
    return isCompound
      ? m.within({ conditions: [...conditions, { test, outcome, frame }] }, () => run(code))
      : run(code);
  };
  return m.flow.either([yes, side(consequent, true)], [no, side(alternate, false)]);
}
