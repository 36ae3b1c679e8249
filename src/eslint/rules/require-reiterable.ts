import type { Rule } from "../plugin.js";
import { collectFor } from "../suggestions/collect.js";
import { fixParameter } from "../suggestions/parameter.js";
import { kindOf } from "../values/cells.js";
import type { Cell } from "../values/value.js";
import { createRule } from "./create-rule.js";
import { describeReuse, evidenceFor, nameOf } from "./wording.js";

const CURE = "Declare it as `{{type}}`, or wrap it in {{wrapper}}() first.";

function curesFor(cell: Cell): { type: string; wrapper: string } {
  const { async, syncOrAsync } = kindOf(cell);
  if (syncOrAsync) return { type: "Reiterable<T> | AsyncReiterable<T>", wrapper: "toReiterableAsync" };
  return async
    ? { type: "AsyncReiterable<T>", wrapper: "toReiterableAsync" }
    : { type: "Reiterable<T>", wrapper: "toReiterable" };
}

export const requireReiterable: Rule = createRule({
  name: "require-reiterable",
  description: "Require a re-iterable type for a parameter that may be traversed more than once",
  hasSuggestions: true,
  messages: {
    again: `\`{{name}}\` may be one-shot and was already traversed on line {{line}}. ${CURE}{{evidence}}`,
    repeated: `\`{{name}}\` may be one-shot, and its traversal on line {{line}} can run more than once. ${CURE}{{evidence}}`,
    callee: `\`{{name}}\` may be one-shot, and \`{{callee}}\` traverses it more than once. ${CURE}{{evidence}}`,
    kept: `\`{{name}}\` may be one-shot, and each call of this {{entry}} traverses it again. ${CURE}{{evidence}}`,
  },
  toReport(finding, analysis) {
    const { module, findings } = analysis;
    if (finding.type !== "reuse" && finding.type !== "kept") return undefined;
    const { cell, trail } = finding.type === "reuse" ? finding.second : finding.pass;
    const { passes, async } = kindOf(cell);
    if (passes !== "unproven") return undefined;

    const suggest = fixParameter(module, cell);
    if (finding.type === "reuse") {
      const reuse = describeReuse(analysis, finding);
      if (!reuse) return undefined;
      const { node, shape, data } = reuse;
      if (!suggest.some(({ messageId }) => messageId === "collect"))
        suggest.push(...collectFor(module, cell, shape === "callee" ? node : undefined, finding));
      return { node, messageId: shape, data: { ...data, ...curesFor(cell) }, suggest };
    }
    const node = trail.at(-1);
    // An object that is given an async source is most often a job, which is run once.
    if (!node || (async && finding.entryKind === "method")) return undefined;
    // One change to the parameter cures every method that reads it.
    if (findings.find((other) => other.type === "kept" && other.pass.cell === cell) !== finding)
      return undefined;
    const entry = finding.entryKind === "method" ? "method" : "function";
    const evidence = evidenceFor(analysis, [finding.pass], [node]);
    const data = { name: nameOf(module, cell, node), entry, evidence, ...curesFor(cell) };
    return { node, messageId: "kept", data, suggest };
  },
});
