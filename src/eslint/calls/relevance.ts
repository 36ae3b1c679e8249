import { STANDARD_INPUT } from "../apis/functions.js";
import { MAKES_SOURCE, READS_BODY } from "../apis/types.js";
import { mayBeOneShot } from "../kinds/kind.js";
import type { Machine } from "../machine/machine.js";
import { isTracked, kindOf } from "../values/cells.js";
import type { Cell, Code, Value } from "../values/value.js";
import { slotOf } from "../values/variables.js";

const MAX_DEPTH = 3;

/** How many functions deep the question goes of what a function closes over. */
const MAX_RELEVANCE_DEPTH = 100;

/** Whether a value is, holds or closes over a source. Following other calls would cost and show nothing. */
export function holdsSource(m: Machine, value: Value, depth = 0): boolean {
  return value.some((ref) => isTracked(ref) || (depth < MAX_DEPTH && holdsInside(m, ref.cell, depth + 1)));
}

function holdsInside(m: Machine, cell: Cell, depth: number): boolean {
  if (cell.constant) return false;
  for (const slot of cell.slots?.values() ?? []) if (holdsSource(m, m.state.peek(slot), depth)) return true;
  const made = cell.instanceOf ?? cell;
  if (cachedAnswer(m, made, "captures", (code) => capturesSource(m, code))) return true;

  const { node, module, annotation, instanceOf } = cell;
  if (cell.code || cell.literal || mayBeOneShot(kindOf(cell))) return false;
  if (module.types) {
    const typed = node ?? instanceOf?.code?.node;
    return typed !== undefined && module.types.mayHoldOneShot(typed);
  }
  const { annotations } = module;
  const type = annotation ?? instanceOf?.code?.node;
  const parts = [annotations.part(type, "0"), ...annotations.members(type).values()];
  return parts.some((part) => mayBeOneShot(annotations.kind(part)));
}

export function capturesSource(m: Machine, code: Code): boolean {
  const { node, frame } = code;
  const text = frame.module.textOf(node);
  if (text.includes(`.${STANDARD_INPUT}`)) return true;
  const usesThis = node.type === "ArrowFunctionExpression" && text.includes("this");
  return (usesThis && holdsSource(m, frame.self)) || captured(m, code).some((value) => holdsSource(m, value));
}

/** Whether a function, or an object's class, can make a new source. */
export function makesSource(m: Machine, value: Value): boolean {
  return value.some(({ cell }) =>
    cachedAnswer(m, cell.instanceOf ?? cell, "makes", (code) => {
      const { node, frame } = code;
      if (("generator" in node && node.generator) || MAKES_SOURCE.test(frame.module.textOf(node)))
        return true;
      const isDeclaredSource = ({ cell }: Value[number]) =>
        cell.node?.parent?.type === "TSDeclareFunction" &&
        MAKES_SOURCE.test(cell.module.textOf(cell.node.parent));
      return captured(m, code).some((inner) => makesSource(m, inner) || inner.some(isDeclaredSource));
    }),
  );
}

/** Whether a value is a function that reads a message's body, or an object with one. */
export function readsBody(m: Machine, value: Value, depth = 0): boolean {
  return value.some(({ cell }) => {
    const { code } = cell.instanceOf ?? cell;
    if (code) return READS_BODY.test(code.frame.module.textOf(code.node));
    const slots = cell.literal && depth === 0 ? [...(cell.slots?.values() ?? [])] : [];
    return slots.some((slot) => readsBody(m, m.state.peek(slot), 1));
  });
}

function captured(m: Machine, { node, frame }: Code): Value[] {
  const variables = new Set(frame.module.scopes.captures(node).map(({ resolved }) => resolved));
  return [...variables].flatMap((variable) =>
    variable?.defs.some(({ type }) => type !== "Type") ? [m.state.get(slotOf(m, variable, frame))] : [],
  );
}

function cachedAnswer(
  m: Machine,
  cell: Cell,
  question: "captures" | "makes",
  answer: (code: Code) => boolean,
): boolean {
  const { code } = cell;
  if (code && cell[question] === undefined && m.context.relevanceDepth < MAX_RELEVANCE_DEPTH) {
    // Functions that call each other would otherwise ask about each other for ever.
    cell[question] = false;
    cell[question] = m.within({ relevanceDepth: m.context.relevanceDepth + 1 }, () => answer(code));
  }
  return cell[question] ?? false;
}

/** Whether a function ends by throwing, or sets an outer variable: perhaps the flag that guards a traversal. */
export function steersCaller({ node, frame }: Code): boolean {
  const throws = node.body.type === "BlockStatement" && node.body.body.at(-1)?.type === "ThrowStatement";
  return throws || frame.module.scopes.captures(node).some((use) => use.isWrite());
}
