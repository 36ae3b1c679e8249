import { STANDARD_INPUT_NAME } from "../apis/conventions.js";
import { STANDARD_INPUT, isStandardInput } from "../apis/functions.js";
import { REQUEST, STREAM } from "../kinds/kind.js";
import type { Machine } from "../machine/machine.js";
import { checkStored } from "../passes/hand-over.js";
import { keyOf, methodCalledOn } from "../syntax/keys.js";
import { type Node, type NodeOf, descendants, unwrap } from "../syntax/nodes.js";
import { constant, fresh, narrowed, recognise, standardInput } from "../values/cells.js";
import { type Place, readProperty } from "../values/properties.js";
import { type Value, only } from "../values/value.js";
import { slotNamed } from "../values/variables.js";
import { noteInspection } from "./message-tests.js";

/** Evaluates an expression, and also says which variable or property it was read from. */
export function read(m: Machine, expression: Node): Place {
  const node = unwrap(expression);
  const name = node.type === "Identifier" ? node.name : keyOf(node);
  if (name === STANDARD_INPUT && isStandardInput(m.frame.module.scopes.originOf(node)))
    return { value: isOneInputOfMany(m, node) ? fresh(m, node, { kind: STREAM }) : standardInput(m, node) };
  if (node.type === "Identifier") {
    const supplied = m.heap.templateNames.get(node);
    if (supplied) return { value: supplied() };
    const slot = slotNamed(m, node);
    if (slot) {
      const value = m.state.get(slot);
      const part = only(value)?.part;
      if (part?.key === "method") noteInspection(m, node, [{ cell: part.of }], part.key);
      return { value: narrowedAt(m, value, expression), slot };
    }
    return { value: node.name === "undefined" ? constant(m, undefined) : fresh(m, node) };
  }
  if (node.type !== "MemberExpression") return { value: m.evaluate(expression) };

  const objects = m.evaluate(node.object);
  const key = memberKey(m, node);
  if (key === undefined) return { value: fresh(m, node) };
  const { value, slot } = readProperty(m, objects, key, node, node.object);
  if (key === "raw" && keyOf(node.object) === "req") recognise(value, REQUEST);
  noteInspection(m, node, objects, key);
  return { value: narrowedAt(m, value, expression), slot };
}

/** Code that takes standard input in the place of a file leaves it to its user to ask for that only once. */
function isOneInputOfMany({ frame }: Machine, node: Node): boolean {
  const isFallback = /^(Conditional|Logical)Expression$|^AssignmentPattern$/.test(node.parent?.type ?? "");
  const testsName = (at: Node) =>
    at.type === "Literal" &&
    at.value === STANDARD_INPUT_NAME &&
    /^(BinaryExpression|SwitchCase)$/.test(at.parent.type);
  return isFallback || descendants(frame.node).some(testsName);
}

/** Most reads are only tested or looked into, and are spared a question to the compiler. */
function narrowedAt(m: Machine, value: Value, node: Node): Value {
  if (m.state.passes.size > 0 && only(value)?.part?.key === "body") checkStored(m, node, value);
  const user = node.parent?.type ?? "";
  const isLookedAt =
    user === "MemberExpression" ? methodCalledOn(node) === undefined : /^(Binary|Unary|Update|If)/.test(user);
  return isLookedAt ? value : narrowed(m, value, node);
}

/** `list[i]` is the same property for as long as `i` holds the same value. */
export function memberKey(m: Machine, node: NodeOf<"MemberExpression" | "Property">): string | undefined {
  const key = keyOf(node);
  if (key !== undefined) return key;
  const index = only(m.evaluate(node.type === "Property" ? node.key : node.property));
  return index && (index.constant ? String(index.constant.value) : `@${index.id}`);
}
