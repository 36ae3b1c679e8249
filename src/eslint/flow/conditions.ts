import type { Machine } from "../machine/machine.js";
import { type Node, type NodeOf, unwrap } from "../syntax/nodes.js";
import { State } from "../values/state.js";
import { only } from "../values/value.js";
import { collectionTest, namedCondition } from "./guards.js";
import { repeatableTest, splitOnSpentFlag } from "./message-tests.js";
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
    state.set(
      alias,
      state.get(alias).map((ref) => ({ ...ref, many: true })),
    );
  }
}

function splitOnTest(m: Machine, test: Node): Split | [State, State] {
  if (test.type === "BinaryExpression") return compare(m, test);
  const place = read(m, test);
  const question = place.value.some(({ cell }) => cell.constant) ? undefined : repeatableTest(m, test);
  return question ? splitOnConstant(m, question.place, question.answer) : splitOnTruth(m, place);
}

export function branch(m: Machine, test: Node): [State, State] {
  const node = namedCondition(m.frame.module, unwrap(test));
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

  const [yes, no] = splitOnSpentFlag(m, node) ?? splitOnTest(m, node);
  const guard = collectionTest(m.frame.module, node);
  if (guard) assumeCollection(m, guard.when ? yes : no, guard.subject);
  return [yes, no];
}
