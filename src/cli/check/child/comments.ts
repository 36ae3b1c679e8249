const DIRECTIVE = /^\s*((?:es|ox)lint(?:-[a-z-]+)?|globals?|exported)(?:\s+|$)(.*?)(?:\s-{2,}\s.*)?$/s;

/**
 * The text that ESLint is shown for a comment. One that is meant for other rules becomes empty, and so does a bare
 * `eslint-disable`, which was not written with these rules in mind. oxlint's spelling becomes ESLint's.
 */
export function commentForOurRules(text: string): string {
  const [, label, rules = ""] = DIRECTIVE.exec(text) ?? [];
  if (label === undefined) return text;
  const enablesAll = label.endsWith("-enable") && rules.trim() === "";
  const namesOurs = /(^|[\s,"'])reiterable\//.test(rules);
  return enablesAll || namesOurs ? text.replace(/^(\s*)oxlint/, "$1eslint") : "";
}
