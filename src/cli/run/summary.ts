import type { UnwatchedReason } from "../../detect/reporting/log.js";
import type { Site } from "../../detect/reporting/signature.js";
import type { Entry } from "./baseline-file.js";
import type { Tally } from "./tally.js";

const REASONS: Record<UnwatchedReason, string> = {
  permission: "It runs under Node's permission model, which the detector does not widen.",
  runtime: "The detector works only in Node.",
  user: "It runs as another user, who may not read the detector's files.",
  options: "Its command line replaces NODE_OPTIONS, and starts Node where the detector cannot put it back.",
  log: "What it wrote to the log was cut short. The disk may be full.",
};

export const findings = (count: number): string => `${count} ${count === 1 ? "finding" : "findings"}`;

const describeSite = (site: Site): string => (site.function ? `${site.function} in ${site.file}` : site.file);

function describeStale({ entry, found }: { entry: Entry; found: number }): string {
  const { kind, second, calledFrom, count } = entry;
  const place = describeSite(second) + (calledFrom ? `, called from ${describeSite(calledFrom)}` : "");
  return `in the baseline, but no longer occurs${count > 1 ? ` (${count - found} of ${count})` : ""}: ${kind}, ${place}.`;
}

export function describeFindings(tally: Tally): string[] {
  const { newFindings, knownFindings } = tally;
  const stale = tally.staleEntries().map(describeStale);
  const known = knownFindings > 0 ? [`${knownFindings} known from the baseline.`] : [];
  return [...stale, ...known, ...(newFindings > 0 ? [`${findings(newFindings)}.`] : [])];
}

/** The last line says how many processes were watched. */
export function describeWatching({ unwatched, watchedProcesses: count }: Tally): string[] {
  const watched =
    count === 0 ? "no Node process was" : count === 1 ? "1 process was" : `${count} processes were`;
  return [
    ...unwatched.map(({ program, reason }) => `not watched: ${program}. ${REASONS[reason]}`),
    `${watched} watched.`,
  ];
}
