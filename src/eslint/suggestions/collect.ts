import { ITERATOR_HELPERS } from "../apis/methods.js";
import type { Module } from "../program/module.js";
import { methodCalledOn, pathOf } from "../syntax/keys.js";
import { type Node, contains, enclosing, isFunction } from "../syntax/nodes.js";
import { kindOf } from "../values/cells.js";
import type { Cell, Reuse } from "../values/value.js";
import { prepend } from "./prepend.js";
import { type Edit, type Suggestion, insert, suggestion, surround } from "./suggestion.js";
import { readsOf, takesAnyIterable, takesArrayForAsync, usesOf } from "./uses.js";

/** What goes before and after a source in order to collect it at `place`, if it can be collected there. */
function collectorAt(module: Module, cell: Cell, place: Node): [string, string] | undefined {
  const { async, mixed, body } = kindOf(cell);
  if (mixed || body) return undefined;
  if (!async) return ["[...", "]"];
  const canAwait = enclosing(place, isFunction)?.async && module.types?.hasGlobal("Array", "fromAsync");
  return canAwait ? ["await Array.fromAsync(", ")"] : undefined;
}

/** The edits after which `uses` take an array. `undefined` if one of them cannot. */
function adapted(module: Module, cell: Cell, uses: readonly Node[]): Edit[] | undefined {
  if (kindOf(cell).async) return uses.every((use) => takesArrayForAsync(module, use)) ? [] : undefined;
  const others = uses.filter((use) => !takesAnyIterable(module, use));
  const areHelpers = others.every((use) => ITERATOR_HELPERS.has(methodCalledOn(use) ?? ""));
  return areHelpers ? others.map((use) => insert(use.range[1], ".values()")) : undefined;
}

/** Collects `source`, whose value is read at `uses`. */
export function collected(module: Module, cell: Cell, source: Node, uses: readonly Node[]): Suggestion[] {
  const collector = collectorAt(module, cell, source);
  const edits = collector && adapted(module, cell, uses);
  return edits ? [suggestion("collect", [...surround(source, ...collector), ...edits])] : [];
}

/** Collects a value that no initialiser holds: as the `argument` of a call that reads it twice, or as a parameter. */
export function collectFor(
  module: Module,
  cell: Cell,
  argument: Node | undefined,
  reuse: Reuse,
): Suggestion[] {
  // A callee that is only assumed to read the source may keep it, and count on its being lazy.
  if ([reuse.first, reuse.second].some(({ assumedReader }) => assumedReader !== undefined)) return [];
  const { naming, parameter, node } = cell;
  if (argument && (argument === node || (naming && pathOf(argument) === naming.name)))
    return collected(module, cell, argument, [argument]);
  if (naming?.module !== module) return [];
  if (!naming.source)
    return parameter && kindOf(cell).passes === "one" ? collectParameter(module, cell, naming.target) : [];
  const uses = kindOf(cell).passes === "unproven" ? usesOf(module, naming.target) : undefined;
  return uses ? collected(module, cell, naming.source, uses) : [];
}

/** An array cannot be assigned to a parameter that is typed as an iterator, so it gets a name of its own. */
function collectParameter(module: Module, cell: Cell, id: Node): Suggestion[] {
  const { scopes } = module;
  const variable = scopes.variableOf(id);
  const fn = enclosing(id, isFunction);
  const isParameter = variable?.defs[0]?.type === "Parameter" && id.parent?.type !== "TSParameterProperty";
  if (!isParameter || scopes.isReassigned(variable) || fn?.body.type !== "BlockStatement") return [];

  const name = `${variable.name}Items`;
  const uses = readsOf(variable);
  const canRename = (use: Node) => contains(fn.body, use) && use.parent?.type !== "Property";
  const collector = collectorAt(module, cell, id);
  const edits =
    collector &&
    uses.every(canRename) &&
    uses.length > 0 &&
    !module.text.includes(name) &&
    adapted(module, cell, uses);
  if (!edits) return [];
  const declaration = prepend(module, fn, `const ${name} = ${collector.join(variable.name)};`);
  const renames = uses.map(({ range }) => ({ range, text: name }));
  return [suggestion("collect", [...declaration, ...renames, ...edits])];
}
