import type { Rule } from "../plugin.js";
import type { Module } from "../program/module.js";
import { collectInPlace, storeReiterable } from "../suggestions/one-shot.js";
import { methodCalledOn } from "../syntax/keys.js";
import { type Node, enclosing } from "../syntax/nodes.js";
import { kindOf } from "../values/cells.js";
import { createRule } from "./create-rule.js";
import { cureFor, nameOf } from "./wording.js";

/** `const ids = useMemo(() => counter(), [])`, used only as `ids.next()`, is kept for its position. */
function isOnlyStepped({ scopes }: Module, returned: Node): boolean {
  const declarator = enclosing(returned, (node) => node.type === "VariableDeclarator");
  const uses = declarator && scopes.variableOf(declarator.id)?.references.filter((use) => !use.isWrite());
  const read = uses?.filter(({ identifier }) => identifier.parent?.type !== "ArrayExpression") ?? [];
  return read.length > 0 && read.every(({ identifier }) => methodCalledOn(identifier) === "next");
}

export const noCachedIterator: Rule = createRule({
  description: "Disallow keeping an iterator where it will be read again",
  hasSuggestions: true,
  messages: {
    jsx: "`{{name}}` is an iterator, so it is empty when this element is rendered again. Instead, {{cure}}.",
    memo: "`{{memoizer}}` keeps this iterator, so only its first reader gets the items. Instead, {{cure}}.",
    kept: "`{{name}}` keeps an iterator that the first call of the {{keeper}} consumes on line {{line}}. Create it for each call, or {{cure}}.",
  },
  toReport(finding, { module }) {
    if (finding.type === "jsx" || finding.type === "memo") {
      const { cell, node, type } = finding;
      if (type === "memo" && isOnlyStepped(module, node)) return undefined;
      const data = {
        name: nameOf(cell, node),
        cure: cureFor(cell),
        memoizer: type === "memo" ? finding.memoizer : "",
      };
      // Spreading a stored iterator here would only move the mistake.
      const isMadeHere = !cell.home && !cell.parameter;
      const suggest = isMadeHere ? collectInPlace(module, cell, node) : storeReiterable(module, cell);
      return { node, messageId: type, data, suggest };
    }
    if (finding.type !== "kept" || finding.keeper === "closure") return undefined;

    const { cell, trail } = finding.pass;
    const { passes, stream } = kindOf(cell);
    const traversal = trail.at(-1);
    if (!traversal || passes !== "one" || stream || cell.stepped) return undefined;
    const keeper = finding.keeper === "method" ? "method" : "exported function";
    const data = {
      name: nameOf(cell, traversal),
      keeper,
      line: traversal.loc.start.line,
      cure: cureFor(cell),
    };
    const stored = cell.home?.module === module ? cell.home.source : undefined;
    return { node: stored ?? traversal, messageId: "kept", data, suggest: storeReiterable(module, cell) };
  },
});
