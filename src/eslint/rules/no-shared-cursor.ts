import type { Rule } from "../plugin.js";
import { kindOf } from "../values/cells.js";
import { createRule } from "./create-rule.js";
import { nameOf } from "./wording.js";

export const noSharedCursor: Rule = createRule({
  name: "no-shared-cursor",
  description: "Disallow iterables whose passes share one position",
  hasSuggestions: false,
  messages: {
    reset:
      "This iterator method resets {{name}} and returns `this`, so nested or overlapping passes share one position. Return a new iterator, for example by making it a generator method.",
    shared:
      "This looks re-iterable, but every pass reads the same iterator, `{{name}}`, so the second is empty. Create the iterator inside the method, or wrap it in {{replay}}().",
    factory:
      "This factory reads the same iterator, `{{name}}`, for every pass, so the second is empty. Create the iterator inside the factory, or use {{replay}}().",
    view: "This looks re-iterable, but it wraps one iterator, `{{name}}`, so a second pass is empty. Wrap the collection or an array, or create the iterator for each pass.",
    position:
      "Every iterator from this method advances the same `{{name}}`, so a second pass starts where the first stopped. Keep the position in a local variable.",
    drain:
      'This looks re-iterable, but a pass empties `{{name}}`. Read the items without removing them, or declare `"~passes": "one"`.',
  },
  toReport(finding, { module }) {
    const { type } = finding;
    if (type === "reset" || type === "position" || type === "drain")
      return { node: finding.node, messageId: type, data: { name: finding.name } };
    if (type !== "shared" && type !== "factory" && type !== "view") return undefined;
    const { cell, node } = finding;
    const replay = kindOf(cell).async ? "replayAsync" : "replay";
    return { node, messageId: type, data: { name: nameOf(module, cell, node), replay } };
  },
});
