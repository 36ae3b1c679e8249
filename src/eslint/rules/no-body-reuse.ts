import type { Rule } from "../plugin.js";
import { cloneAt } from "../suggestions/clone.js";
import { methodCalledOn } from "../syntax/keys.js";
import { kindOf } from "../values/cells.js";
import type { Reuse } from "../values/value.js";
import { createRule } from "./create-rule.js";
import { describeReuse } from "./wording.js";

/** Two passes over a message's `body` alone are those of any stream, which `no-reuse` reports. */
export function isBodyReuse({ first, second }: Reuse): boolean {
  return kindOf(second.cell).body === true && !(first.through && second.through);
}

export const noBodyReuse: Rule = createRule({
  name: "no-body-reuse",
  description: "Disallow using the body of a Request or Response a second time",
  hasSuggestions: true,
  messages: {
    again: "The body of `{{name}}` was already used on line {{line}}. To use it twice, {{cure}}.{{evidence}}",
    cloned:
      "`{{name}}` cannot be cloned, because its body was already used on line {{line}}. Clone it before that.{{evidence}}",
    repeated:
      "The body of `{{name}}` is used on line {{line}}, which can run more than once. Create it anew each time, or {{cure}}.{{evidence}}",
    callee:
      "`{{callee}}` uses the body of `{{name}}` more than once. In that function, {{cure}}.{{evidence}}",
  },
  toReport(finding, analysis) {
    if (finding.type !== "reuse" || !isBodyReuse(finding)) return undefined;
    const reuse = describeReuse(analysis, finding);
    if (!reuse) return undefined;

    const { first, second } = finding;
    const { shape, node, data } = reuse;
    const usual =
      shape === "repeated"
        ? "use a clone() each time"
        : "use a clone() the first time, or keep what that read gives";
    return {
      node,
      messageId: shape === "again" && methodCalledOn(node) === "clone" ? "cloned" : shape,
      data: { ...data, cure: (first.server ?? second.server)?.cure ?? kindOf(second.cell).cure ?? usual },
      suggest: shape === "callee" ? [] : cloneAt(analysis.module, first),
    };
  },
});
