import { annotationOf } from "../kinds/from-annotation.js";
import { type Kind, LOOK_ALIKE, MANY, STREAM, UNKNOWN } from "../kinds/kind.js";
import type { Machine } from "../machine/machine.js";
import type { Node } from "../syntax/nodes.js";
import { type Cell, type Code, type Ref, type Value, only } from "./value.js";

export function newCell(m: Machine, node: Node | undefined, traits?: Partial<Cell>): Cell {
  const id = m.heap.nextId();
  return { id, createdAt: id, module: m.frame.module, node, ...traits };
}

/** A value that nothing else holds yet. */
export function fresh(m: Machine, node: Node | undefined, traits?: Partial<Cell>): Value {
  return [{ cell: newCell(m, node, traits) }];
}

/** The value of a declared name, of which only the type is known. */
export function declared(m: Machine, name: Node, traits?: Partial<Cell>): Value {
  return fresh(m, name, { annotation: annotationOf(name), ...traits });
}

export function constant(m: Machine, literal: unknown): Value {
  const value = literal ?? undefined;
  let known = m.heap.constants.get(value);
  if (!known) {
    known = fresh(m, undefined, { constant: { value }, kind: typeof value === "string" ? MANY : UNKNOWN });
    m.heap.constants.set(value, known);
  }
  return known;
}

/** `process.stdin`, which is one value however often it is named. */
export function standardInput(m: Machine, node: Node): Value {
  const known = m.heap.constants.get(standardInput) ?? fresh(m, node, { kind: STREAM, createdAt: 0 });
  m.heap.constants.set(standardInput, known);
  return known;
}

export function isStandardInputCell(m: Machine, cell: Cell): boolean {
  return m.heap.constants.get(standardInput)?.[0]?.cell === cell;
}

export function codeCell(m: Machine, code: Code): Cell {
  return newCell(m, code.node, { code, kind: UNKNOWN, module: code.frame.module });
}

/** Asked only when it matters, because most values never come near a traversal. */
export function kindOf(cell: Cell): Kind {
  const { node, annotation, module } = cell;
  if (cell.kind || !node) return cell.kind ?? UNKNOWN;
  const written = () =>
    annotation ? module.annotations.kind(annotation) : module.annotations.documented(node);
  return (cell.kind = module.types?.resolvedKindAt(node) ?? written());
}

/** Gives a kind that a test or a use has shown to the cells of which nothing was known. */
export function recognise(value: Value, kind: Kind): Value {
  for (const { cell } of value) {
    const isOpaque = !(cell.constant ?? cell.literal ?? cell.code ?? cell.instanceOf);
    if (isOpaque && kindOf(cell).passes === "unknown" && kindOf(cell) !== LOOK_ALIKE) cell.kind = kind;
  }
  return value;
}

/** A plain `Iterable` counts only as a parameter: elsewhere nothing says that a one-shot can get there. */
export function isTracked({ cell, many }: Ref): boolean {
  if (many) return false;
  const { passes } = kindOf(cell);
  return passes === "one" || (passes === "unproven" && cell.parameter !== undefined);
}

export function oneShotIn(value: Value): Cell | undefined {
  return value.find(({ cell, many }) => !many && kindOf(cell).passes === "one")?.cell;
}

/** Applies what the compiler has narrowed `node` to, which covers the user's own type guards. */
export function narrowed(m: Machine, value: Value, node: Node): Value {
  const { types } = m.frame.module;
  if (!types || !value.some(isTracked)) return value;
  const { passes } = types.kindAt(node);
  // A variable that was declared with a source among its types has been narrowed to one of the others.
  const isRuledOut = ({ cell }: Ref) =>
    passes === "unknown" &&
    node.type === "Identifier" &&
    kindOf(cell).mixed &&
    cell.node === declarationOf(m, node);
  if (passes !== "many" && !value.every(isRuledOut)) return value;
  return value.map((ref) => ({ ...ref, many: true }));
}

function declarationOf(m: Machine, identifier: Node): Node | undefined {
  return m.frame.module.scopes.variableOf(identifier)?.identifiers[0];
}

/** Falls back on the type of `node` when following the code showed nothing about the value. */
export function described(m: Machine, value: Value, node: Node, annotation: Node | undefined): Value {
  const isBlank = ({ cell }: Ref) =>
    !(cell.constant ?? cell.code ?? cell.instanceOf ?? cell.slots ?? cell.parameter ?? cell.store) &&
    kindOf(cell).passes === "unknown";
  if (!value.every(isBlank)) return value;
  const cell = newCell(m, node, { annotation });
  if (only(value) && kindOf(cell).body && !kindOf(cell).mixed) return recognise(value, kindOf(cell));
  const tells = value.length === 0 || kindOf(cell).passes !== "unknown" || (annotation && !cell.module.types);
  return tells ? [{ cell }] : value;
}
