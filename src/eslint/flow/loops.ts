import type { Machine } from "../machine/machine.js";
import type { Node, NodeOf } from "../syntax/nodes.js";
import { contains, descendants, enclosing, isFunction, unwrap } from "../syntax/nodes.js";
import { fresh } from "../values/cells.js";
import { propertySlot } from "../values/properties.js";
import type { State } from "../values/state.js";
import { type Extent, type Value, only } from "../values/value.js";
import { bind } from "./patterns.js";

type Loop = NodeOf<
  "DoWhileStatement" | "ForInStatement" | "ForOfStatement" | "ForStatement" | "WhileStatement"
>;

/** Two turns show a repeat. A third is for a traversal that the first turn skips. */
const MAX_TURNS = 3;

/** Runs a loop body or a callback often enough to show what a later turn does to an earlier one. */
export function repeat(m: Machine, turn: (index: number) => void, limit: number = MAX_TURNS): void {
  const before = m.flow.passCount;
  for (let index = 0; index < limit && !m.state.dead; index++) {
    const { passCount, skippedBranches } = m.flow;
    m.within({ isLaterLoopTurn: m.context.isLaterLoopTurn || index > 0 }, () => turn(index));
    const isFirstToTraverse = passCount === before && m.flow.passCount > before;
    if (
      m.context.isLaterLoopTurn ||
      !(isFirstToTraverse || (index === 0 && m.flow.skippedBranches > skippedBranches))
    )
      return;
  }
}

/** The item of one turn. Only a literal or a parameter is known to give the same items to every loop. */
export function itemOf(m: Machine, collection: Value, index: number, node: Node | undefined): Value {
  const cell = only(collection);
  const key = String(index);
  const isKnown = cell?.literal ? cell.slots?.has(key) : cell?.parameter && node;
  return cell && isKnown ? m.state.get(propertySlot(m, cell, key, node)) : fresh(m, node);
}

export function executeLoop(m: Machine, loop: Loop): void {
  const labels: (string | undefined)[] = [undefined];
  for (let at = loop.parent; at.type === "LabeledStatement"; at = at.parent) labels.push(at.label.name);
  const start = m.flow.exits.length;
  const ends: State[] = [];

  const runBody = () => {
    m.execute(loop.body);
    const continued = m.flow.takeStates(
      start,
      ({ type, label }) => type === "continue" && labels.includes(label),
    );
    m.flow.continueFrom(m.state, ...continued);
  };

  if (loop.type === "ForOfStatement" || loop.type === "ForInStatement") {
    iterate(m, loop, runBody, ends);
  } else {
    const { test } = loop;
    const check = () => {
      if (!test) return;
      const [yes, no] = m.branch(test);
      ends.push(no);
      m.flow.continueFrom(yes);
    };
    if (loop.type === "ForStatement" && loop.init) {
      if (loop.init.type === "VariableDeclaration") m.execute(loop.init);
      else m.evaluate(loop.init);
    }
    if (loop.type !== "DoWhileStatement") check();
    repeat(m, () => {
      runBody();
      if (loop.type === "ForStatement" && loop.update) m.evaluate(loop.update);
      check();
    });
    // The turns that were not run may be the ones that end the loop.
    if (test && test.type !== "Literal") ends.push(m.state);
  }
  m.flow.continueFrom(...ends, ...m.flow.takeStates(start, ({ type, label }) => type === "break" && !label));
}

function iterate(
  m: Machine,
  loop: NodeOf<"ForInStatement" | "ForOfStatement">,
  runBody: () => void,
  ends: State[],
): void {
  const { left, right } = loop;
  const source = m.evaluate(right);
  const earlier = m.state.passes;
  if (loop.type === "ForOfStatement") m.traverse(source, right, extentOf(m, loop));
  const begun = [...m.state.passes].filter((pass) => !earlier.has(pass));
  for (const pass of begun) pass.open = true;

  const declares = left.type === "VariableDeclaration";
  const target = declares ? (left.declarations[0]?.id ?? left) : left;
  const literal = unwrap(right);
  const isCounted =
    literal.type === "ArrayExpression" && literal.elements.every((e) => e?.type !== "SpreadElement");
  ends.push(m.state.fork());
  const turn = (index: number) => {
    const item = loop.type === "ForOfStatement" ? itemOf(m, source, index, target) : fresh(m, target);
    bind(m, target, item, { declares });
    runBody();
    ends.push(m.state.fork());
  };
  repeat(m, turn, isCounted ? Math.min(literal.elements.length, MAX_TURNS) : MAX_TURNS);
  for (const pass of begun) pass.open = false;
  if (loop.type === "ForOfStatement" && loop.await) m.flow.passTime();
}

const isBreakable = (node: Node): node is Node => /^(For|While|DoWhile|Switch)\w*Statement$/.test(node.type);

/** Whether a loop is written to stop part-way, so that the code after it may mean to read the rest. */
function extentOf(m: Machine, loop: NodeOf<"ForOfStatement">): Extent {
  if (!/\b(break|continue|return)\b/.test(m.frame.module.textOf(loop.body))) return "full";
  const inside = [loop.body, ...descendants(loop.body, (node) => !isFunction(node))];
  const last = loop.body.type === "BlockStatement" ? loop.body.body.at(-1) : loop.body;

  const stops = (node: Node) => {
    if (node.type === "ReturnStatement") {
      // A search that finds nothing reads everything, and so does a loop that the code after it follows.
      const isItem = node.argument && m.frame.module.scopes.variableOf(node.argument)?.scope.block === loop;
      const isSearch =
        isItem || node.argument?.type === "Literal" || m.context.stack.at(-1)?.site === undefined;
      return node === last || !isSearch;
    }
    if (node.type !== "BreakStatement" && node.type !== "ContinueStatement") return false;
    if (!node.label) return node.type === "BreakStatement" && enclosing(node, isBreakable) === loop;
    const { name } = node.label;
    const target = enclosing(
      node,
      (at): at is NodeOf<"LabeledStatement"> => at.type === "LabeledStatement" && at.label.name === name,
    );
    return (
      target !== undefined &&
      contains(target, loop) &&
      (node.type === "BreakStatement" || target.body !== loop)
    );
  };
  return inside.some(stops) ? "early" : "full";
}
