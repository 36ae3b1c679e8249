import type { Exit } from "../machine/control-flow.js";
import type { Machine } from "../machine/machine.js";
import { checkReturned } from "../passes/hand-over.js";
import type { Node, NodeOf } from "../syntax/nodes.js";
import { scriptStatements } from "../syntax/templates.js";
import { constant, declared } from "../values/cells.js";
import { State } from "../values/state.js";
import { slotNamed } from "../values/variables.js";
import { choose } from "./conditions.js";
import { noteClosure } from "./literals.js";
import { executeLoop } from "./loops.js";
import { bind } from "./patterns.js";
import { read } from "./places.js";
import { splitOnEquality } from "./splits.js";

export function execute(m: Machine, node: Node): void {
  switch (node.type) {
    case "Program":
    case "BlockStatement":
    case "StaticBlock":
    case "TSModuleBlock":
      for (const statement of node.body) m.execute(statement);
      return;
    case "ExpressionStatement":
      return void m.evaluate(node.expression);
    case "VariableDeclaration":
      for (const { id, init } of node.declare ? [] : node.declarations) {
        if (init) bind(m, id, m.evaluate(init), { declares: true, source: init });
        else if (node.kind === "let") bind(m, id, constant(m, undefined), { declares: true });
      }
      return;
    case "FunctionDeclaration":
    case "ClassDeclaration": {
      const slot = node.id && slotNamed(m, node.id);
      if (slot) noteClosure(m, m.state.get(slot));
      else m.evaluate(node);
      return;
    }
    case "ExportDefaultDeclaration":
      return node.declaration.type.endsWith("Declaration")
        ? m.execute(node.declaration)
        : void m.evaluate(node.declaration);
    case "ExportNamedDeclaration":
      return node.declaration ? m.execute(node.declaration) : undefined;
    case "TSModuleDeclaration":
    case "WithStatement":
      return node.body && m.execute(node.body);
    case "IfStatement":
      return void choose(m, node);
    case "SwitchStatement":
      return executeSwitch(m, node);
    case "TryStatement":
      return executeTry(m, node);
    case "LabeledStatement": {
      const start = m.flow.exits.length;
      m.execute(node.body);
      m.flow.continueFrom(m.state, ...m.flow.takeStates(start, ({ label }) => label === node.label.name));
      return;
    }
    case "DoWhileStatement":
    case "ForInStatement":
    case "ForOfStatement":
    case "ForStatement":
    case "WhileStatement":
      return executeLoop(m, node);
    case "BreakStatement":
      return m.flow.leave("break", node.label?.name);
    case "ContinueStatement":
      return m.flow.leave("continue", node.label?.name);
    case "ReturnStatement":
      return leaveWith(m, node.argument);
    case "ThrowStatement":
      m.evaluate(node.argument);
      return m.flow.leave("throw");
    default:
      for (const statement of scriptStatements(node)) m.execute(statement);
  }
}

/** Returns from the running function. */
export function leaveWith(m: Machine, returned: Node | null): void {
  const value = returned ? m.evaluate(returned) : constant(m, undefined);
  if (returned && m.state.passes.size > 0) checkReturned(m, returned, value);
  m.flow.leave("return", undefined, value);
}

function executeSwitch(m: Machine, { discriminant, cases }: NodeOf<"SwitchStatement">): void {
  const isOnTrue = discriminant.type === "Literal" && discriminant.value === true;
  const { value, slot } = read(m, discriminant);
  const entries = cases.map(({ test }) => {
    if (!test) return undefined;
    const [yes, no] = isOnTrue
      ? m.branch(test)
      : splitOnEquality(m, { value: slot ? m.state.get(slot) : value, slot }, m.evaluate(test));
    m.flow.continueFrom(no);
    return yes;
  });

  const unmatched = m.state;
  const start = m.flow.exits.length;
  m.flow.continueFrom(State.unreachable());
  cases.forEach(({ consequent }, index) => {
    m.flow.continueFrom(m.state, entries[index] ?? unmatched);
    for (const statement of consequent) m.execute(statement);
  });
  const breaks = m.flow.takeStates(start, ({ type, label }) => type === "break" && !label);
  m.flow.continueFrom(m.state, ...breaks, ...(entries.includes(undefined) ? [] : [unmatched]));
}

function executeTry(m: Machine, { block, handler, finalizer }: NodeOf<"TryStatement">): void {
  const start = m.flow.exits.length;
  m.flow.mayLeave("throw");
  m.within({ isInTry: true }, () => m.execute(block));

  if (handler) {
    const handle = () => {
      if (handler.param) bind(m, handler.param, declared(m, handler.param), { declares: true });
      m.execute(handler.body);
    };
    const thrown = State.join(...m.flow.takeStates(start, ({ type }) => type === "throw"));
    m.within({ isInTry: m.context.isInTry || finalizer !== null }, () =>
      m.flow.either([m.state, () => []], [thrown, handle]),
    );
  }
  if (!finalizer) return;

  // Each way out passes through the block on its own, so that a `return` does not fall through.
  const completed = m.state;
  // Inside another such block, running this one for each way again would double the work at each level.
  if (m.context.isLaterLoopTurn) return m.execute(finalizer);
  const ways = new Map<string, Exit>();
  for (const exit of m.flow.takeExits(start, () => true)) {
    const way = `${exit.type} ${exit.label}`;
    const earlier = ways.get(way);
    ways.set(way, earlier ? { ...exit, state: State.join(earlier.state, exit.state) } : exit);
  }
  for (const { type, label, state } of ways.values()) {
    const { result } = state;
    m.flow.continueFrom(state);
    m.within({ isLaterLoopTurn: true }, () => m.execute(finalizer));
    m.flow.leave(type, label, result);
  }
  m.flow.continueFrom(completed);
  m.execute(finalizer);
}
