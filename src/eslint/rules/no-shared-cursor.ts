import type { Rule } from "../plugin.js";
import { createRule } from "./create-rule.js";
import { nameOf } from "./wording.js";

export const noSharedCursor: Rule = createRule({
  description: "Disallow iterables whose passes share one position",
  hasSuggestions: false,
  messages: {
    reset:
      "This iterator method resets {{name}} and returns `this`, so nested or overlapping passes share one position. Return a new iterator, for example by making it a generator method.",
    shared:
      "This looks re-iterable, but every pass reads the same iterator, `{{name}}`, so the second is empty. Create the iterator inside the method, or wrap it in replay().",
    factory:
      "This factory reads the same iterator, `{{name}}`, for every pass, so the second is empty. Create the iterator inside the factory, or use replay().",
    position:
      "Every iterator from this method advances the same `{{name}}`, so a second pass starts where the first stopped. Keep the position in a local variable.",
    drain:
      'This looks re-iterable, but a pass empties `{{name}}`. Read the items without removing them, or declare `"~passes": "one"`.',
  },
  toReport(finding) {
    switch (finding.type) {
      case "shared":
      case "factory":
        return {
          node: finding.node,
          messageId: finding.type,
          data: { name: nameOf(finding.cell, finding.node) },
        };
      case "reset":
      case "position":
      case "drain":
        return { node: finding.node, messageId: finding.type, data: { name: finding.name } };
      default:
        return undefined;
    }
  },
});
