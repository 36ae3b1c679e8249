import { itemIssues, tooFew, tooMany, type Rules } from "./rules.js";
import type { Issue, Outcome } from "./validator.js";

export interface Checked {
  readonly issues: readonly Issue[];
  /** The parsed items, or `undefined` if the schema changed none. */
  readonly changed: unknown[] | undefined;
}

/** Checks items that are in memory. It gives a promise only if `async` is set and the schema needs one. */
export function checkCollection(items: unknown[], rules: Rules, async: boolean): Checked | Promise<Checked> {
  const { item, label } = rules;
  const outcomes: Outcome[] = [];
  if (item) {
    for (const value of items) {
      const outcome = async ? item.attempt(value) : item.sync(value, label);
      if (!outcome) return finishAsync(items, outcomes, rules);
      outcomes.push(outcome);
    }
  }
  return conclude(items, outcomes, rules);
}

async function finishAsync(items: unknown[], outcomes: Outcome[], rules: Rules): Promise<Checked> {
  while (outcomes.length < items.length) outcomes.push(await rules.item!.async(items[outcomes.length]));
  return conclude(items, outcomes, rules);
}

function conclude(items: unknown[], outcomes: Outcome[], rules: Rules): Checked {
  const issues: Issue[] = [];
  const parsed = outcomes.map((outcome, index) => {
    if (outcome.success) return outcome.data;
    for (const issue of itemIssues(rules.item!, outcome.error.issues, index)) issues.push(issue);
    return undefined;
  });
  if (items.length < rules.min) issues.push(tooFew(rules));
  if (items.length > rules.max) issues.push(tooMany(rules));
  return {
    issues,
    changed: parsed.some((value, index) => !Object.is(value, items[index])) ? parsed : undefined,
  };
}
