import timers from "node:timers";
import { ConsumedError } from "../../errors/index.js";
import { isDependency, isNode, locationOf } from "../places/frame.js";
import { inSource } from "../places/in-source.js";
import { describePlace, placeOf, type Place } from "../places/place.js";
import { framesOf, type Trace } from "../places/trace.js";
import { settings } from "../settings.js";
import { isAsync, type Finding } from "./finding.js";
import { hasIgnoreComment, hasIgnoredText } from "./ignoring.js";
import { publish } from "./log.js";
import { messageFor } from "./message.js";
import { runningTest } from "./running-test.js";
import { SeenPlaces } from "./seen-places.js";
import { isMatch, siteOf, type Signature } from "./signature.js";

// Taken now, because tests replace the clock.
const { setImmediate } = timers;

const seenPlaces = new SeenPlaces();

/** For each first pass, the lines of the user's code that have come back to its source. */
const returningLines = new WeakMap<Trace, Set<string>>();

/** A library that is given a spent source often begins several passes over it, such as a listener and a pipe. */
function isEcho(firstPass: Trace, { frame, caller, isKnown }: Place): boolean {
  const own = caller ?? (isKnown && frame && !isDependency(frame) ? frame : undefined);
  const lines = returningLines.get(firstPass);
  if (lines && (!own || lines.has(locationOf(own)))) return true;
  returningLines.set(firstPass, (lines ?? new Set<string>()).add(locationOf(own)));
  return false;
}

function signatureOf({ kind }: Finding, first: Place, second: Place): Signature {
  const { baselineFolder } = settings;
  return {
    kind,
    first: first.isKnown ? siteOf(first.frame, baselineFolder) : undefined,
    second: siteOf(second.frame, baselineFolder),
    calledFrom: second.caller && siteOf(second.caller, baselineFolder),
  };
}

/** Publishes a finding, once for each pair of places. Returns the error that the second pass should get, if any. */
function judge(finding: Finding, test: string | undefined): ConsumedError | undefined {
  const running = placeOf(finding.second);
  if (finding.isLegal?.(placeOf(finding.first), running)) return undefined;
  const [first, second] = [placeOf(finding.first, inSource), placeOf(finding.second, inSource)];
  if (hasIgnoreComment(second) || hasIgnoredText(second) || hasIgnoredText(running)) return undefined;

  // The caller of the first pass is left out, since a busy program does not always record it.
  const places = {
    first: first.isKnown ? locationOf(first.frame) : undefined,
    second: describePlace(second),
  };
  const signature = signatureOf(finding, first, second);
  if (!isEcho(finding.first, second) && seenPlaces.add(places))
    publish({ type: "report", places, signature, message: messageFor(finding, first, second, test) });
  const shouldThrow = settings.shouldThrow && !settings.baseline.some((known) => isMatch(known, signature));
  return shouldThrow ? errorFor(finding) : undefined;
}

/** @throws {ConsumedError} Each time, if the detector is set to throw. */
export function report(finding: Finding): void {
  const error = judge(finding, runningTest());
  if (error) throw error;
}

const waitingVerdicts: (() => void)[] = [];

function giveVerdicts(): void {
  process.off("exit", giveVerdicts);
  for (const give of waitingVerdicts.splice(0)) give();
}

/**
 * Reports a finding at the end of this turn of the event loop, unless it has been cleared by then.
 * `onError` gets what `report` would throw.
 */
export function reportUnless(
  isCleared: () => boolean,
  finding: Finding,
  onError: (error: Error) => void,
): void {
  const test = runningTest();
  if (waitingVerdicts.length === 0) {
    process.on("exit", giveVerdicts);
    setImmediate(giveVerdicts);
  }
  waitingVerdicts.push(() => {
    const error = isCleared() ? undefined : judge(finding, test);
    if (error) onError(error);
  });
}

function errorFor({ kind, ending, itemsRead, first }: Finding): ConsumedError {
  const state = ending === "piped" ? "exhausted" : ending === "lost-destination" ? "failed" : ending;
  const subject = { name: "the detector", label: `The ${kind}`, isAsync: isAsync(kind) };
  return new ConsumedError({ state, itemsRead, trace: asError(first) }, subject);
}

function asError(firstPass: Trace): Error {
  const error = new Error("The first pass began here.");
  const frames = framesOf(firstPass)
    .map((frame) => (isNode(frame) ? frame : inSource(frame)))
    .map((frame) => (frame.name ? `${frame.name} (${locationOf(frame)})` : locationOf(frame)));
  error.stack = [String(error), ...frames].join("\n    at ");
  return error;
}
