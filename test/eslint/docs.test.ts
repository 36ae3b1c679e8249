import { readFileSync } from "node:fs";
import reiterable from "reiterable/eslint";
import { expect, test } from "vitest";
import { lint } from "./support/lint.js";
import { createProject } from "./support/project.js";

const examples = Object.keys(reiterable.rules).flatMap((rule) => {
  const page = readFileSync(new URL(`../../docs/rules/${rule}.md`, import.meta.url), "utf8");
  return ["Wrong", "Right"].flatMap((heading) => {
    const section = page.split(/^## /m).find((text) => text.startsWith(heading)) ?? "";
    return [...section.matchAll(/^```(tsx?)\n(.*?)^```/gms)].map(([, extension, code], index) => ({
      name: `${rule}-${heading}-${index}.${extension}`,
      code: code!,
      rule,
      heading,
    }));
  });
});
const { program, errorsIn } = createProject(
  Object.fromEntries(examples.map(({ name, code }) => [name, code])),
);

test("each rule's page has wrong and right examples", () => {
  expect(new Set(examples.map(({ rule, heading }) => rule + heading)).size).toBe(12);
});

test.each(examples)("$name is reported on the lines that say so", ({ name, code, rule, heading }) => {
  const marked = code.split("\n").flatMap((text, index) => (text.includes("// reported") ? [index + 1] : []));
  expect(marked.length > 0).toBe(heading === "Wrong");
  expect(errorsIn(name)).toEqual([]);
  expect(lint(name, code, program)).toMatchObject(
    marked.map((line) => ({ line, ruleId: `reiterable/${rule}` })),
  );
});
