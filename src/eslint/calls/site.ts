import { evaluateSpread } from "../flow/literals.js";
import { itemOf } from "../flow/loops.js";
import { memberKey } from "../flow/places.js";
import { mayBeOneShot } from "../kinds/kind.js";
import type { Machine } from "../machine/machine.js";
import { pathOf } from "../syntax/keys.js";
import { type CallNode, type Node, unwrap } from "../syntax/nodes.js";
import { fresh, isTracked } from "../values/cells.js";
import { baseOf, classMember, readProperty, unnamedPart } from "../values/properties.js";
import { type Argument, type Value, only } from "../values/value.js";

export interface Site {
  readonly node: CallNode;
  readonly callee: Node;
  /** The last part of the callee's name. */
  readonly name: string;
  readonly target: Value;
  readonly self: Argument | undefined;
  readonly args: readonly Argument[];
}

/** A spread of unknown length gives the first item of a list of sources, and then itself with no value. */
function evaluateArgument(m: Machine, node: Node): Argument[] {
  if (node.type !== "SpreadElement") return [{ node, value: m.evaluate(node) }];
  const list = only(evaluateSpread(m, node));
  if (list?.rest) return list.rest.map((value) => ({ node: node.argument, value }));
  const first = list && (list.parameter ?? list.literal) ? unnamedPart(m, list, "0", mayBeOneShot) : [];
  return [...(first.some(isTracked) ? [{ node: node.argument, value: first }] : []), { node, value: [] }];
}

export function prepare(m: Machine, node: CallNode): Site {
  const callee = unwrap(node.callee);
  const evaluateArguments = () => node.arguments.flatMap((arg) => evaluateArgument(m, arg));
  if (callee.type !== "MemberExpression") {
    const target = m.evaluate(callee);
    return { node, callee, name: pathOf(callee) ?? "", target, self: undefined, args: evaluateArguments() };
  }

  const self = { node: callee.object, value: m.evaluate(callee.object) };
  const name = memberKey(m, callee) ?? "";
  const args = evaluateArguments();
  if (name === "call" && only(self.value)?.code) {
    return { node, callee: callee.object, name, target: self.value, self: args[0], args: args.slice(1) };
  }
  const list = name === "apply" && only(self.value)?.code ? args[1] : undefined;
  if (list?.node?.type === "ArrayExpression") {
    const listed = list.node.elements.map((element, index) => ({
      node: element ?? undefined,
      value: itemOf(m, list.value, index, undefined),
    }));
    return { node, callee: callee.object, name, target: self.value, self: args[0], args: listed };
  }
  const holder = only(self.value);
  const inherited = callee.object.type === "Super" && m.frame.owner && baseOf(m, m.frame.owner, false);
  const code = inherited ? classMember(m, inherited, name) : undefined;
  let target: Value = code ? fresh(m, undefined, { code }) : [];
  if (callee.object.type !== "Super" && (holder?.literal || holder?.instanceOf || holder?.code)) {
    target = readProperty(m, self.value, name, callee, callee.object).value;
  }
  return { node, callee, name, target, self, args };
}
