import { STREAM_METHODS } from "../apis/methods.js";
import type { Rule } from "../plugin.js";
import { collectFor } from "../suggestions/collect.js";
import { borrowAt, storeReiterable } from "../suggestions/one-shot.js";
import { kindOf } from "../values/cells.js";
import { createRule } from "./create-rule.js";
import { isBodyReuse } from "./no-body-reuse.js";
import { cureFor, describeReuse, evidenceFor, nameOf } from "./wording.js";

export const noReuse: Rule = createRule({
  name: "no-reuse",
  description: "Disallow traversing a one-shot iterator or stream a second time",
  hasSuggestions: true,
  messages: {
    again:
      "`{{name}}` is one-shot and was already consumed on line {{line}}. To read it twice, {{cure}}.{{evidence}}",
    closed:
      "`{{name}}` was closed when the traversal on line {{line}} stopped early. To go on from there, read it through {{borrow}}() on that line.{{evidence}}",
    dropped:
      "`{{name}}` is one-shot and lost its first item to the check on line {{line}}. To look ahead, wrap it in {{peekable}}().{{evidence}}",
    repeated:
      "`{{name}}` is one-shot, and its traversal on line {{line}} can run more than once. Create it anew each time, or {{cure}}.{{evidence}}",
    parsed:
      "A body parser has already read this request, as line {{line}} shows. To read it twice, {{cure}}.{{evidence}}",
    callee:
      "`{{name}}` is one-shot, and `{{callee}}` traverses it more than once. Before the call, {{cure}}.{{evidence}}",
    escapes:
      "`{{name}}` is one-shot, and the returned function consumes it on its first call. Create it inside that function, or {{cure}}.{{evidence}}",
  },
  toReport(finding, analysis) {
    const { module } = analysis;
    if (finding.type === "kept" && finding.entryKind === "closure") {
      const { pass } = finding;
      const cell = pass.through ?? pass.cell;
      const node = pass.trail.at(-1);
      // The members of a returned object are views, of which a caller takes one.
      const isView = kindOf(cell).stream && pass.stack[0]?.code.node.parent.type === "Property";
      if (!node || isView || kindOf(cell).passes !== "one" || kindOf(cell).body || pass.extent === "step")
        return undefined;
      const data = {
        name: nameOf(module, cell, node),
        cure: cureFor(cell, pass),
        evidence: evidenceFor(analysis, [pass], [node]),
      };
      return { node, messageId: "escapes", data, suggest: storeReiterable(module, cell) };
    }
    if (finding.type !== "reuse" || isBodyReuse(finding)) return undefined;

    const { first, second } = finding;
    const cell = second.through ?? second.cell;
    const { passes, async, cure, methods } = kindOf(cell);
    const reuse = passes === "one" ? describeReuse(analysis, finding, cell) : undefined;
    if (!reuse) return undefined;

    const twin = async ? "Async" : "";
    const helpers = { borrow: `borrow${twin}`, peekable: `peekable${twin}` };
    const data = { ...reuse.data, ...helpers, cure: cureFor(cell, first, second) };
    const stoppedEarly = first.extent === "early" && !first.open;
    const canBorrow = stoppedEarly && (!cure || methods === STREAM_METHODS);
    const cause = first.extent === "discard" ? "dropped" : canBorrow ? "closed" : "again";
    if (first.server) return { node: reuse.node, messageId: "parsed", data };
    const messageId = reuse.shape === "again" ? cause : reuse.shape;
    const suggest = [
      ...(stoppedEarly ? borrowAt(module, first) : []),
      ...storeReiterable(module, cell, !stoppedEarly),
    ];
    const argument = reuse.shape === "callee" ? reuse.node : undefined;
    if (!stoppedEarly && !suggest.some(({ messageId }) => messageId === "collect"))
      suggest.unshift(...collectFor(module, cell, argument, finding));
    return { node: reuse.node, messageId, data, suggest };
  },
});
