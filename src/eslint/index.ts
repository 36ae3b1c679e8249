import type { Plugin } from "./plugin.js";
import { noBodyReuse } from "./rules/no-body-reuse.js";
import { noCachedIterator } from "./rules/no-cached-iterator.js";
import { noPassingUsedBody } from "./rules/no-passing-used-body.js";
import { noReuse } from "./rules/no-reuse.js";
import { noSharedCursor } from "./rules/no-shared-cursor.js";
import { requireReiterable } from "./rules/require-reiterable.js";

/**
 * The flat-config plugin. It works with and without type information, on code that uses nothing else
 * from this library.
 *
 * @example
 * ```js
 * import reiterable from "reiterable/eslint";
 *
 * export default [reiterable.configs.recommended];
 * ```
 */
const plugin: Plugin = {
  meta: { name: "reiterable", namespace: "reiterable", version: "0.1.0" },
  rules: {
    "no-body-reuse": noBodyReuse,
    "no-cached-iterator": noCachedIterator,
    "no-passing-used-body": noPassingUsedBody,
    "no-reuse": noReuse,
    "no-shared-cursor": noSharedCursor,
    "require-reiterable": requireReiterable,
  },
  configs: {
    recommended: {
      name: "reiterable/recommended",
      // ESLint refuses two different objects under one plugin name, so this must be the plugin itself.
      plugins: {
        get reiterable() {
          return plugin;
        },
      },
      rules: {
        "reiterable/no-body-reuse": "error",
        "reiterable/no-cached-iterator": "error",
        "reiterable/no-passing-used-body": "error",
        "reiterable/no-reuse": "error",
        "reiterable/no-shared-cursor": "error",
        "reiterable/require-reiterable": "error",
      },
    },
  },
};

export default plugin;
