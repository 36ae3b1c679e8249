/**
 * An ESLint rule. These types are written out, and not imported, so that they fit the config helpers of
 * ESLint 9, ESLint 10 and typescript-eslint alike.
 */
export interface Rule {
  meta: {
    type: "problem";
    docs: { description: string; recommended: boolean; url: string };
    hasSuggestions: boolean;
    schema: object[];
    messages: Record<string, string>;
  };
  create(context: unknown): { "Program:exit": () => void };
}

export type RuleName =
  | "no-body-reuse"
  | "no-cached-iterator"
  | "no-passing-used-body"
  | "no-reuse"
  | "no-shared-cursor"
  | "require-reiterable";

export interface Plugin {
  meta: { name: string; namespace: string; version: string };
  rules: Record<RuleName, Rule>;
  configs: {
    /** Every rule, as an error. */
    recommended: {
      name: string;
      plugins: { reiterable: Pick<Plugin, "meta" | "rules"> };
      rules: Record<`reiterable/${RuleName}`, "error">;
    };
  };
}
