import type { Rule } from "../plugin.js";
import { borrowAt, storeReiterable } from "../suggestions/one-shot.js";
import { kindOf } from "../values/cells.js";
import type { Finding } from "../values/machine.js";
import { createRule } from "./create-rule.js";
import { cureFor, describeReuse, nameOf } from "./wording.js";

export const noReuse: Rule = createRule({
  description: "Disallow traversing a one-shot iterator or stream a second time",
  hasSuggestions: true,
  messages: {
    again: "`{{name}}` is one-shot and was already consumed on line {{line}}. To read it twice, {{cure}}.",
    closed:
      "`{{name}}` was closed when the traversal on line {{line}} stopped early. To go on from there, read it through {{borrow}}() on that line.",
    dropped:
      "`{{name}}` is one-shot and lost its first item to the check on line {{line}}. To look ahead, wrap it in {{peekable}}().",
    repeated:
      "`{{name}}` is one-shot, and its traversal on line {{line}} can run more than once. Create it anew each time, or {{cure}}.",
    callee:
      "`{{name}}` is one-shot, and `{{callee}}` traverses it more than once. Before the call, {{cure}}.",
    escapes:
      "`{{name}}` is one-shot, and the returned function consumes it on its first call. Create it inside that function, or {{cure}}.",
  },
  toReport(finding, { module, findings }) {
    if (finding.type === "kept" && finding.keeper === "closure") {
      const { cell, trail } = finding.pass;
      const node = trail.at(-1);
      if (!node || kindOf(cell).passes !== "one") return undefined;
      const data = { name: nameOf(cell, node), cure: cureFor(cell) };
      return { node, messageId: "escapes", data, suggest: storeReiterable(module, cell) };
    }
    if (finding.type !== "reuse") return undefined;

    const { first, second } = finding;
    const { cell } = second;
    const { passes, async } = kindOf(cell);
    const reuse = passes === "one" ? describeReuse(module, first, second) : undefined;
    if (!reuse) return undefined;
    // A callee that declares a one-shot parameter gets the report itself.
    const isInCallee = (other: Finding) =>
      other.type === "reuse" &&
      !other.second.within &&
      other.second.site === second.site &&
      kindOf(other.second.cell).passes === "one";
    if (reuse.shape === "callee" && findings.some(isInCallee)) return undefined;

    const twin = async ? "Async" : "";
    const data = { ...reuse.data, cure: cureFor(cell), borrow: `borrow${twin}`, peekable: `peekable${twin}` };
    const stoppedEarly = first.extent === "early" && !first.open;
    const cause = first.extent === "sip" ? "dropped" : stoppedEarly ? "closed" : "again";
    const messageId = reuse.shape === "again" ? cause : reuse.shape;
    const suggest = [
      ...(stoppedEarly ? borrowAt(module, first) : []),
      ...storeReiterable(module, cell, !stoppedEarly),
    ];
    return { node: reuse.node, messageId, data, suggest };
  },
});
