import type { Machine } from "../machine/machine.js";
import { type Node, contains, enclosing, isFunction } from "../syntax/nodes.js";
import { type Activation, type Cell, type Pass, type Value, only, subjectOf } from "../values/value.js";

const MAX_DEPTH = 6;

export function reaches(m: Machine, value: Value, target: Cell, depth = 0): boolean {
  return value.some(({ cell }) => {
    if (subjectOf(cell) === target) return true;
    if (depth >= MAX_DEPTH) return false;
    const fields = [...(cell.slots?.values() ?? [])].map((slot) => m.state.peek(slot));
    return [...(cell.lazy?.inputs ?? []), ...fields].some((inner) => reaches(m, inner, target, depth + 1));
  });
}

/**
 * Where a traversal shows in the linted file. It stops at the call that was handed the source: the
 * caller is the one who passed a spent value, and the callee may be right for every other caller.
 */
export function trailTo(m: Machine, cell: Cell, site: Node | undefined): Pick<Pass, "trail" | "within"> {
  const trail: Node[] = [];
  const [outermost] = m.context.stack;
  let caller: Activation | undefined;
  for (const activation of m.context.stack) {
    // A builder is right for other callbacks, so the mistake is in those that it was given.
    const isInBuilder =
      outermost?.isBuilt && activation.site && contains(outermost.code.node, activation.site);
    const isShown = activation.site !== undefined && activation.caller === m.linted && !isInBuilder;
    const input = isShown ? activation.inputs.find(({ value }) => reaches(m, value, cell)) : undefined;
    // `this.helper()` hands over the whole object, and the class is at fault wherever it reads its field.
    const isOwnMethod = input?.node?.type === "ThisExpression" && activation.code.frame.module === m.linted;
    // A callback that is written in place is part of the function around it.
    if (activation.site && input && !isOwnMethod && !isFunction(activation.site)) {
      return { trail: [...trail, input.node ?? activation.site], within: activation };
    }
    // The lines of a helper that calls a callback twice are not where the mistake is.
    const runsCallback = caller?.inputs.some(({ value }) => only(value)?.code === activation.code);
    if (activation.site && isShown && !runsCallback) trail.push(activation.site);
    caller = activation;
  }
  if (site && m.frame.module === m.linted) trail.push(site);
  return { trail, within: undefined };
}

/** The two places where the ways to two passes part, or the one place that both go through. */
export function whereTrailsPart(first: Pass, second: Pass): [Node, Node] | undefined {
  const at = second.trail.findIndex((node, index) => node !== first.trail[index]);
  const [a, b] =
    at < 0
      ? [first.trail.at(-1), second.trail.at(-1)]
      : [first.trail[at] ?? first.trail.at(-1), second.trail[at]];
  return a && b && [a, b];
}

/** Where a lazy iterator reads its source: at its reader, unless it is written right there. */
export function placeOf(m: Machine, reader: Node | undefined, made: Node): Node | undefined {
  const isInline =
    reader &&
    contains(reader, made) &&
    enclosing(made, (node) => node.type === "Program") === m.frame.module.ast;
  return isInline ? undefined : reader;
}
