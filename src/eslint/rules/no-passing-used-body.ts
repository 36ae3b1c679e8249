import type { HandOver } from "../machine/findings.js";
import { whereTrailsPart } from "../passes/trail.js";
import type { Rule } from "../plugin.js";
import { type Module, moduleOf } from "../program/module.js";
import { cloneAt } from "../suggestions/clone.js";
import { derivesFrom } from "../syntax/escapes.js";
import { keyOf, pathOf } from "../syntax/keys.js";
import { type CallNode, type Node, descendants, enclosing, isFunction } from "../syntax/nodes.js";
import { kindOf } from "../values/cells.js";
import { createRule } from "./create-rule.js";
import { calleeName, evidenceFor, nameOf } from "./wording.js";

const USED = "was already used on line {{line}}";
const CURE = "To use it twice, {{cure}}.{{evidence}}";

/** A handler that is also given what was read, directly or through a `set()`, has no need of the body. */
function isGivenWhatWasRead({ scopes, ast }: Module, { how, first, second, call }: HandOver): boolean {
  const isHere = (node: Node | undefined): node is Node => node !== undefined && moduleOf(node)?.ast === ast;
  const around = call ? descendants(enclosing(call, isFunction) ?? call) : [];
  const isSetter = ({ callee, arguments: [key] }: CallNode) =>
    keyOf(callee) === "set" && (how === "next" || (key && pathOf(key) === first.cell.naming?.name));
  const setters = around.filter((node) => node.type === "CallExpression" && isSetter(node));
  return [call, ...second.stack.map(({ site }) => site), ...setters]
    .filter(isHere)
    .flatMap((node) => (node.type === "CallExpression" ? node.arguments : []))
    .some((argument) => derivesFrom(scopes, argument, first.trail));
}

export const noPassingUsedBody: Rule = createRule({
  name: "no-passing-used-body",
  description: "Disallow handing on a Request or Response whose body has been used",
  hasSuggestions: true,
  messages: {
    returned: `\`{{name}}\` is returned, but its body ${USED}, so the caller cannot read it. ${CURE}`,
    passed: `\`{{name}}\` goes to \`{{callee}}\`, but its body ${USED}, so that handler cannot read it. ${CURE}`,
    next: `\`{{name}}\` goes on to the next handler, but its body ${USED}. ${CURE}`,
    left: `\`{{name}}\` is left for the server to send, but its body is used here. Replace it with a new Response, or read a clone().{{evidence}}`,
    stored: `The body of \`{{name}}\` is kept for a later reader, but it ${USED}. ${CURE}`,
  },
  toReport(finding, analysis) {
    if (finding.type !== "handOver") return undefined;
    const { module } = analysis;
    const { how, first, second, call } = finding;
    const parting = whereTrailsPart(first, second);
    if (!parting || (call && isGivenWhatWasRead(module, finding))) return undefined;
    const node = (how === "left" ? first : second).trail.at(-1) ?? parting[1];
    const data = {
      name: nameOf(module, first.cell, how === "next" ? parting[0] : node),
      line: analysis.lineOf(parting[0]),
      callee: call && calleeName(call.callee),
      cure: first.server?.cure ?? kindOf(first.cell).cure ?? "use a clone() on that line",
      evidence: evidenceFor(analysis, [first], parting),
    };
    return { node, messageId: how, data, suggest: cloneAt(module, first) };
  },
});
