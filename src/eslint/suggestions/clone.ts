import { GLOBAL_TYPES } from "../apis/types.js";
import type { Module } from "../program/module.js";
import { keyOf, pathOf } from "../syntax/keys.js";
import { unwrap } from "../syntax/nodes.js";
import { kindOf } from "../values/cells.js";
import type { Pass } from "../values/value.js";
import { type Suggestion, insert, suggestion } from "./suggestion.js";

/** Has the first use of a body take a clone. */
export function cloneAt(module: Module, { cell, trail, through, site, server }: Pass): Suggestion[] {
  const shown = trail.at(-1);
  const written = shown && unwrap(shown);
  const node =
    through && written?.type === "MemberExpression" && keyOf(written) === "body" ? written.object : shown;
  if (!node || server || kindOf(cell).cure || pathOf(node) === undefined) return [];

  // The expression must be the message itself, and not an object that holds it or a union with a URL.
  const { types } = module;
  const kind = types ? types.kindAt(node) : kindOf(cell);
  const isMessage = types ? kind.body : (shown === site && !through) || pathOf(node) === cell.naming?.name;
  const member = node.parent?.type === "MemberExpression" ? node.parent : undefined;
  if (!isMessage || (kind.mixed && !member)) return [];
  // A subclass's `clone()` is declared to give the base class, which a callee may not take.
  if (!member && types && !GLOBAL_TYPES.has(types.typeAt(node)?.getSymbol()?.name ?? "")) return [];
  if (node.type === "TSAsExpression" || node.parent?.type === "Property") return [];
  return [suggestion("clone", [insert(node.range[1], member?.optional ? "?.clone()" : ".clone()")])];
}
