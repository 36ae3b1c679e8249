import { describePlace, type Place } from "../places/place.js";
import { cureFor } from "./cure.js";
import type { Ending, Finding } from "./finding.js";

const OUTCOMES: Record<Ending, string> = {
  exhausted: "read it to the end, so the second gets nothing",
  closed: "stopped early and closed it, so the second gets nothing",
  failed: "ended in an error, so the second gets nothing",
  "in-use": "is still reading it, so the second misses items",
  piped: "piped it to another stream, so the second gets nothing",
  "lost-destination": "piped it to a destination that broke, so the second gets only a remainder",
};

function outcomeOf({ kind, ending }: Finding): string {
  if (kind === "Request or Response body") return "used it up, so the second fails";
  if (kind === "readline interface" && ending === "closed")
    return "stopped early and closed it, so the second gets only the lines that were buffered";
  return OUTCOMES[ending];
}

export function messageFor(finding: Finding, first: Place, second: Place, test: string | undefined): string {
  const subject = `${/^[ai]/.test(finding.kind) ? "an" : "a"} ${finding.kind}`;
  return [
    `reiterable: ${subject} was read twice. The first pass ${outcomeOf(finding)}.`,
    `  first pass:    ${describePlace(first)}`,
    `  second pass:   ${describePlace(second)}`,
    ...(test ? [`  in test:       ${test.replace(/\s+/g, " ")}`] : []),
    `  cure: ${cureFor(finding)}\n`,
  ].join("\n");
}
