import { callAllBack } from "../calls/callbacks.js";
import { evaluateCall, isPlainRead } from "../calls/evaluate-call.js";
import { checkRendered } from "../calls/kept-results.js";
import { annotationOf } from "../kinds/from-annotation.js";
import type { Machine } from "../machine/machine.js";
import { keyOf, pathOf } from "../syntax/keys.js";
import { type Node, type NodeOf, childrenOf, unwrap } from "../syntax/nodes.js";
import { constant, described, fresh, isTracked, narrowed } from "../values/cells.js";
import { awaited } from "../values/promises.js";
import { type Value, only } from "../values/value.js";
import { choose } from "./conditions.js";
import { evaluateArray, evaluateCode, evaluateObject, evaluateSpread } from "./literals.js";
import { bind } from "./patterns.js";
import { read } from "./places.js";
import { splitOnNothing, splitOnTruth } from "./splits.js";

export function evaluate(m: Machine, node: Node): Value {
  switch (node.type) {
    case "Identifier":
    case "MemberExpression":
      return read(m, node).value;
    case "Literal":
      return "regex" in node ? fresh(m, node) : constant(m, node.value);
    case "ThisExpression":
    case "Super":
      return m.frame.self;
    case "ChainExpression":
      return evaluateChain(m, node);
    case "TSInstantiationExpression":
    case "TSNonNullExpression":
    case "TSSatisfiesExpression":
      return m.evaluate(node.expression);
    case "TSAsExpression":
    case "TSTypeAssertion":
      return narrowed(m, described(m, m.evaluate(node.expression), node, node.typeAnnotation), node);
    case "ArrowFunctionExpression":
    case "ClassDeclaration":
    case "ClassExpression":
    case "FunctionDeclaration":
    case "FunctionExpression":
      return evaluateCode(m, node);
    case "ObjectExpression":
      return evaluateObject(m, node);
    case "ArrayExpression":
      return evaluateArray(m, node);
    case "CallExpression":
    case "NewExpression":
      return evaluateCall(m, node);
    case "SpreadElement":
      evaluateSpread(m, node);
      return [];
    case "YieldExpression":
      if (node.argument) {
        const value = m.evaluate(node.argument);
        if (node.delegate) m.traverse(value, node.argument, "full");
      }
      // A reader that stops early leaves the generator here, which is how an endless one ends.
      if (m.context.generatorExtent !== "full") m.flow.mayLeave("yield");
      return fresh(m, node);
    case "AwaitExpression":
      return evaluateAwait(m, node);
    case "ConditionalExpression":
      return choose(m, node);
    case "LogicalExpression":
      return shortCircuit(m, node.left, node.operator, () => m.evaluate(node.right));
    case "AssignmentExpression":
      return evaluateAssignment(m, node);
    case "UpdateExpression": {
      const before = m.evaluate(node.argument);
      bind(m, node.argument, sum(m, before, constant(m, node.operator === "++" ? 1 : -1)), {});
      return node.prefix ? m.evaluate(node.argument) : before;
    }
    case "BinaryExpression": {
      const [left, right] = [m.evaluate(node.left), m.evaluate(node.right)];
      return node.operator === "+" ? sum(m, left, right) : fresh(m, undefined);
    }
    case "UnaryExpression":
      if (node.operator === "delete") bind(m, node.argument, constant(m, undefined), {});
      else m.evaluate(node.argument);
      return fresh(m, undefined);
    case "SequenceExpression":
      return node.expressions.map((expression) => m.evaluate(expression)).at(-1) ?? [];
    case "JSXExpressionContainer":
      return evaluateInJsx(m, node);
    case "JSXSpreadChild":
      m.traverse(m.evaluate(node.expression), node.expression, "full");
      return [];
    default:
      for (const child of childrenOf(node)) if (!child.type.startsWith("TSTypeP")) m.evaluate(child);
      return fresh(m, undefined);
  }
}

/** Only a lower bound survives addition: enough to tell a first attempt from the later ones. */
function sum(m: Machine, left: Value, right: Value): Value {
  const low = only(left)?.constant?.value ?? only(left)?.atLeast;
  const step = only(right)?.constant?.value;
  const isCounting = typeof low === "number" && typeof step === "number" && step > 0;
  return fresh(m, undefined, isCounting ? { atLeast: low + step } : undefined);
}

function evaluateAwait(m: Machine, node: NodeOf<"AwaitExpression">): Value {
  const value = m.evaluate(node.argument);
  m.flow.passTime();
  if (!isPlainRead(node.argument)) m.flow.mayThrow(m.context);
  return awaited(m, value, node);
}

/** As a statement, `log?.(x)` or `logger?.info(x)` is an `if`, and a later test of that name agrees with it. */
function evaluateChain(m: Machine, { expression: call, parent }: NodeOf<"ChainExpression">): Value {
  const run = () => m.evaluate(call);
  if (call.type !== "CallExpression") return run();
  const { callee } = call;
  const tested =
    callee.type === "MemberExpression" && callee.optional ? callee.object : call.optional && callee;
  if (!tested || !pathOf(tested)) return run();
  if (parent.type === "ExpressionStatement") return shortCircuit(m, tested, "&&", run);

  // `response.body?.getReader()` gives nothing exactly when it reads nothing.
  const place = keyOf(tested) === "body" ? read(m, tested) : undefined;
  if (!place?.value.some(isTracked)) return run();
  const [missing, present] = splitOnNothing(m, place);
  return m.flow.either([present, run], [missing, () => constant(m, undefined)]);
}

function shortCircuit(m: Machine, left: Node, operator: string, right: () => Value): Value {
  if (operator === "??") {
    const [missing, present, value] = splitOnNothing(m, read(m, left));
    return m.flow.either([present, () => value], [missing, right]);
  }
  const isAnd = operator === "&&";
  const { type } = unwrap(left);
  // A test narrows what it mentions, while a plain operand is itself the result.
  const isTest = isAnd || type === "BinaryExpression" || type === "UnaryExpression";
  const [yes, no, , ifYes] = isTest ? m.branch(left) : splitOnTruth(m, read(m, left));
  const decided = () => ifYes ?? fresh(m, undefined).map((ref) => ({ ...ref, truthy: !isAnd }));
  return m.flow.either([isAnd ? no : yes, decided], [isAnd ? yes : no, right]);
}

function evaluateAssignment(m: Machine, { left, operator, right }: NodeOf<"AssignmentExpression">): Value {
  const assign = (value: Value) => {
    bind(m, left, value, { source: right });
    return value;
  };
  const plain = () => assign(described(m, m.evaluate(right), left, annotationOf(left)));
  if (operator === "=") return plain();
  if (/^(&&|\|\||\?\?)=$/.test(operator)) return shortCircuit(m, left, operator.slice(0, 2), plain);
  const [before, operand] = [m.evaluate(left), m.evaluate(right)];
  return assign(operator === "+=" ? sum(m, before, operand) : fresh(m, undefined));
}

function evaluateInJsx(m: Machine, { expression, parent }: NodeOf<"JSXExpressionContainer">): Value {
  const value = m.evaluate(expression);
  checkRendered(m, { node: expression, value });
  const isHandler = parent.type === "JSXAttribute" && /^on[A-Z]/.test(m.frame.module.textOf(parent.name));
  const handle = () => callAllBack(m, [{ node: expression, value }], "many");
  if (isHandler) m.flow.aside(m.state.fork(), () => m.within({ isDeferred: true }, handle));
  return [];
}
