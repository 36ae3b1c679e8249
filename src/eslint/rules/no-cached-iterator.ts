import type { Rule } from "../plugin.js";
import type { Module } from "../program/module.js";
import { collectInPlace, memoTakesArray, storeReiterable } from "../suggestions/one-shot.js";
import { methodCalledOn } from "../syntax/keys.js";
import type { CallNode } from "../syntax/nodes.js";
import { kindOf } from "../values/cells.js";
import { createRule } from "./create-rule.js";
import { calleeName, cureFor, evidenceFor, nameOf } from "./wording.js";

/** `const ids = useMemo(() => counter(), [])`, used only as `ids.next()`, is kept for its position. */
function isOnlyStepped({ scopes }: Module, { parent }: CallNode): boolean {
  const variable = parent.type === "VariableDeclarator" ? scopes.variableOf(parent.id) : undefined;
  const uses = variable?.references.filter((use) => !use.isWrite());
  const read = uses?.filter(({ identifier }) => identifier.parent?.type !== "ArrayExpression") ?? [];
  return read.length > 0 && read.every(({ identifier }) => methodCalledOn(identifier) === "next");
}

export const noCachedIterator: Rule = createRule({
  name: "no-cached-iterator",
  description: "Disallow keeping an iterator where it will be read again",
  hasSuggestions: true,
  messages: {
    jsx: "`{{name}}` is an iterator, so it is empty when this element is rendered again. Instead, {{cure}}.",
    memo: "`{{memoizer}}` keeps this iterator, so only its first reader gets the items. Instead, {{cure}}.",
    template:
      "`{{name}}` is an iterator that the template consumes on line {{line}}, so it is empty when that runs again. Instead, {{cure}}.{{evidence}}",
    kept: "`{{name}}` keeps an iterator that the first call of the {{entry}} consumes on line {{line}}. Create it for each call, or {{cure}}.{{evidence}}",
  },
  toReport(finding, analysis) {
    const { module } = analysis;
    if (finding.type === "jsx" || finding.type === "memo") {
      const { cell, node, type } = finding;
      const memo = type === "memo" ? finding.call : undefined;
      if (memo && isOnlyStepped(module, memo)) return undefined;
      const data = {
        name: nameOf(module, cell, node),
        cure: cureFor(cell),
        memoizer: memo ? calleeName(memo.callee) : "",
      };
      // Spreading a stored iterator here would only move the mistake.
      const isMadeHere = cell.store ? cell.node === node : !cell.naming && !cell.parameter;
      const edits = isMadeHere ? collectInPlace(module, cell, node) : storeReiterable(module, cell);
      return { node, messageId: type, data, suggest: memo && !memoTakesArray(module, memo) ? [] : edits };
    }
    if (finding.type !== "kept" || finding.entryKind === "closure") return undefined;

    const { cell, trail } = finding.pass;
    const { passes, stream } = kindOf(cell);
    const traversal = trail.at(-1);
    if (!traversal || passes !== "one" || stream || cell.stepped || cell.store?.isReread) return undefined;
    const entry = finding.entryKind === "export" ? "exported function" : "method";
    const data = {
      name: nameOf(module, cell, traversal),
      entry,
      line: analysis.lineOf(traversal),
      evidence: evidenceFor(analysis, [finding.pass], [traversal]),
      cure: cureFor(cell),
    };
    const stored = cell.naming?.module === module ? cell.naming.source : undefined;
    const messageId = finding.entryKind === "template" ? "template" : "kept";
    return { node: stored ?? traversal, messageId, data, suggest: storeReiterable(module, cell) };
  },
});
