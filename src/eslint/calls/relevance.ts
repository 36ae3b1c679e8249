import { isFragile } from "../kinds/kind.js";
import { isTracked, kindOf } from "../values/cells.js";
import type { Machine } from "../values/machine.js";
import type { Cell, Code, Value } from "../values/value.js";
import { slotOf } from "../values/variables.js";

const MAX_DEPTH = 3;

/** Text that any code which makes or names a one-shot is all but sure to have. */
const MENTIONS_SOURCE =
  /\byield\b|function\s*\*|\.(values|keys|entries|matchAll)\(\)?|[iI]terator\b|Iterable\b|Generator\b|Stream\b|Readable\b/;

/** Whether a value is, holds or closes over a source. Only calls that involve one are followed. */
export function holdsSource(m: Machine, value: Value, depth = 0): boolean {
  return value.some((ref) => isTracked(ref) || (depth < MAX_DEPTH && holdsInside(m, ref.cell, depth + 1)));
}

function holdsInside(m: Machine, cell: Cell, depth: number): boolean {
  if (cell.constant) return false;
  for (const slot of cell.slots?.values() ?? []) if (holdsSource(m, m.state.peek(slot), depth)) return true;
  const made = cell.code ? cell : cell.instanceOf;
  if (made?.code) {
    if (made.relevant === undefined) {
      // Functions that call each other would otherwise ask about each other for ever.
      made.relevant = false;
      made.relevant = isRelevant(m, made.code);
    }
    return made.relevant;
  }
  const { node, module, annotation } = cell;
  if (!node || cell.literal || isFragile(kindOf(cell))) return false;
  if (module.types) return module.types.hasFragileMember(node);
  const parts =
    annotation?.type === "TSArrayType"
      ? [annotation.elementType]
      : module.annotations.members(annotation).values();
  return [...parts].some((type) => isFragile(module.annotations.kind(type)));
}

export function isRelevant(m: Machine, { node, frame }: Code): boolean {
  const text = frame.module.textOf(node);
  if (("generator" in node && node.generator) || MENTIONS_SOURCE.test(text)) return true;
  if (node.type === "ArrowFunctionExpression" && /\bthis\b/.test(text) && holdsSource(m, frame.self))
    return true;

  const captured = new Set(frame.module.scopes.captures(node).map(({ resolved }) => resolved));
  return [...captured].some((variable) => {
    if (!variable?.defs.length || variable.defs[0]?.type === "Type") return false;
    return holdsSource(m, m.state.get(slotOf(m, variable, frame)));
  });
}
