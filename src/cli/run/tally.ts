import type { LogEntry, Report, Unwatched } from "../../detect/reporting/log.js";
import { SeenPlaces } from "../../detect/reporting/seen-places.js";
import { isMatch, isSameSite, type Signature } from "../../detect/reporting/signature.js";
import type { Entry } from "./baseline-file.js";

/** Makes one entry of those that are the same, as a merge in git can leave them. */
function merged(entries: Entry[]): Entry[] {
  const result: Entry[] = [];
  for (const entry of entries) {
    const same = result.find((other) => isMatch(other, entry) && isSameSite(other.first, entry.first));
    if (same) same.count += entry.count;
    else result.push({ ...entry });
  }
  return result;
}

/** What the processes of a run have said, set against the baseline. */
export class Tally {
  watchedProcesses = 0;
  newFindings = 0;
  readonly unwatched: Unwatched[] = [];

  private readonly signatures: Signature[] = [];
  private readonly seenPlaces: SeenPlaces = new SeenPlaces();
  /** For each entry of the baseline, the findings that it has covered. */
  private readonly listed: { entry: Entry; reports: Report[]; isExceeded: boolean }[];

  constructor(baseline: Entry[]) {
    this.listed = merged(baseline).map((entry) => ({ entry, reports: [], isExceeded: false }));
  }

  get knownFindings(): number {
    return this.signatures.length - this.newFindings;
  }

  /** Returns the messages to print. */
  add(entry: LogEntry): string[] {
    if (entry.type === "report") return this.seenPlaces.add(entry.places) ? this.addFinding(entry) : [];
    if (entry.type === "watched") this.watchedProcesses++;
    else this.unwatched.push(entry);
    return [];
  }

  /** This run's findings, as a baseline has them. */
  entries(): Entry[] {
    return merged(this.signatures.map((signature) => ({ ...signature, count: 1 })));
  }

  /** The entries of the baseline that occurred less often than it says. */
  staleEntries(): { entry: Entry; found: number }[] {
    const counts = this.listed.map(({ entry, reports }) => ({ entry, found: reports.length }));
    return counts.filter(({ entry, found }) => found < entry.count);
  }

  private addFinding(report: Report): string[] {
    const { signature, message } = report;
    this.signatures.push(signature);
    const matches = this.listed.filter(({ entry }) => isMatch(entry, signature));
    const open = matches.filter(({ entry, reports }) => reports.length < entry.count);
    const covering = open.find(({ entry }) => isSameSite(entry.first, signature.first)) ?? open[0];
    if (covering) {
      covering.reports.push(report);
      return [];
    }
    this.newFindings++;
    const full = matches.find(({ isExceeded }) => !isExceeded);
    if (!full) return [message];
    // With no lines in the baseline, any of them may be the new one.
    full.isExceeded = true;
    const note = `reiterable run: the baseline allows ${full.entry.count} of these, which are in one function:\n`;
    return [note, ...full.reports.map((known) => known.message), message];
  }
}
