import { isObject, propertyOf } from "../../shapes.js";
import type { RawIssue } from "../internals.js";
import { ANY_VALID_VALUE, boundOf, nameOfType } from "../messages/expectation.js";
import { noted } from "../messages/note.js";
import type { StandardIssue } from "./standard-schema.js";

/** An issue of another library as zod's. It keeps none of the fields in which that library holds the input. */
export function foreignIssue(vendor: string, issue: StandardIssue, input: unknown): RawIssue {
  const path = pathOf(issue);
  // The issues of zod 3 have the codes and fields that its users expect.
  if (vendor === "zod") return { code: "custom", ...issue, path, input };
  const expected = propertyOf(issue, "expected") ?? propertyOf(issue, "type");
  const params = noted({}, { summary: `expected ${expectationOf(vendor, issue)}` });
  return { code: "custom", message: issue.message, path, expected, params, input };
}

/** A member of a Set, or an object that is the key of a Map, has no step that zod could print. */
function pathOf({ path = [] }: StandardIssue): PropertyKey[] {
  const keys = Array.from(path, (step) => (isObject(step) ? step.key : step));
  return keys.filter((key) => typeof key === "string" || typeof key === "number" || typeof key === "symbol");
}

/** Uses only fields that are known to come from the schema, and not from the data. */
function expectationOf(vendor: string, issue: StandardIssue): string {
  const expected = propertyOf(issue, "expected");
  if (vendor === "valibot") return valibotExpectation(issue, String(expected));
  const isDeclared = vendor === "arktype" && !ARKTYPE_FREE_TEXT.includes(String(propertyOf(issue, "code")));
  return isDeclared && typeof expected === "string" ? arktypeExpectation(expected) : ANY_VALID_VALUE;
}

/** The codes whose `expected` is the user's own text, or is put together from whole messages. */
const ARKTYPE_FREE_TEXT = ["predicate", "union", "intersection"];

/** ArkType's phrase completes "must be", so it can be a noun ("a number") or not ("even"). */
function arktypeExpectation(phrase: string): string {
  if (phrase === "removed") return "only the declared keys";
  return /^(an? |")/.test(phrase) ? phrase : `a value that is ${phrase}`;
}

function valibotExpectation(issue: StandardIssue, expected: string): string {
  const type = String(propertyOf(issue, "type"));
  if (propertyOf(issue, "kind") === "schema") {
    if (type === "custom") return ANY_VALID_VALUE;
    // An issue about an object's key has the missing key, or "never", as `expected`.
    if (type.endsWith("object") && expected !== "Object") {
      return expected === "never" ? "only the declared keys" : "a value";
    }
    return expected
      .replace(/^\((.*)\)$/, "$1")
      .split(" | ")
      .map(nameOfType)
      .join(" or ");
  }

  const [, side, measure] = /^(min|max|gt|lt)_(value|length|size)$/.exec(type) ?? [];
  if (measure === undefined) return `a value that passes the ${type} check`;
  const bound = boundOf(side === "min" || side === "gt", side === "min" || side === "max");
  const isNumber = measure === "value" && typeof propertyOf(issue, "requirement") === "number";
  return `a ${isNumber ? "number" : measure} of ${bound} ${expected.replace(/^[<>]=?/, "")}`;
}
