import { prepareLaunch } from "../../detect/launching/environment.js";
import { CURRENT_RUN, type Run } from "../../detect/launching/run.js";
import { settingsFromEnvironment, type Settings } from "../../detect/settings.js";
import { folderOf, readBaseline, writeBaseline, type Entry } from "./baseline-file.js";
import type { RunRequest } from "./command-line.js";
import { Command, exitAs, type Exit } from "./command.js";
import { LogReader } from "./log-reader.js";
import { withRunFolder } from "./run-folder.js";
import { describeFindings, describeWatching, findings } from "./summary.js";
import { Tally } from "./tally.js";

const POLL_MILLISECONDS = 100;

// Only the detector sets this, when another `reiterable run` has started this one.
const outerRun = Reflect.get(globalThis, CURRENT_RUN) as Run | undefined;

function settingsFor(request: RunRequest, baseline: Entry[]): Settings {
  const sources = [request, settingsFromEnvironment(), ...(outerRun ? [outerRun.settings] : [])];
  return {
    // A throw would hide the findings after it from the new baseline.
    shouldThrow: !request.shouldUpdateBaseline && sources.some(({ shouldThrow }) => shouldThrow),
    ignoredTexts: sources.flatMap(({ ignoredTexts }) => ignoredTexts),
    baseline,
    baselineFolder: folderOf(request.baselineFile ?? "none"),
  };
}

/** Runs the command, and prints each new finding as it comes. */
async function watch(command: Command, run: Run, tally: Tally): Promise<Exit> {
  // A task that Turborepo replays from its cache does not run, and so would pass unseen.
  const { env, unwatched } = prepareLaunch(
    { words: command.words, env: { TURBO_FORCE: "true", ...process.env } },
    run,
  );
  if (unwatched) tally.add(unwatched);
  const log = new LogReader(run.log);
  function printNewFindings(): void {
    for (const message of log.readNewEntries().flatMap((entry) => tally.add(entry))) console.error(message);
  }
  const timer = setInterval(printNewFindings, POLL_MILLISECONDS);
  try {
    return await command.runToEnd(env);
  } finally {
    clearInterval(timer);
    printNewFindings();
    log.close();
  }
}

/** Returns what it did, as a line of the summary. */
function updateBaseline(file: string, tally: Tally, wasInterrupted: boolean): string {
  if (wasInterrupted) return `${file} is left as it was, since the run was interrupted.`;
  if (tally.watchedProcesses === 0) return `${file} is left as it was, since nothing was watched.`;
  writeBaseline(file, tally.entries());
  return `${file} now lists ${findings(tally.newFindings)}.`;
}

function verdictOn(exit: Exit, tally: Tally, { isStrict, shouldUpdateBaseline }: RunRequest): Exit {
  if (exit !== 0) return exit;
  if (isStrict && (tally.watchedProcesses === 0 || tally.unwatched.length > 0)) return 2;
  return tally.newFindings > 0 && !shouldUpdateBaseline ? 1 : 0;
}

/**
 * Runs the command with the detector in each of its Node processes, and sets the exit code.
 *
 * @throws {UsageError} If the command cannot be started, or the baseline cannot be read or written.
 */
export async function run(request: RunRequest): Promise<void> {
  const { baselineFile: file, shouldUpdateBaseline } = request;
  const baseline = file === undefined || shouldUpdateBaseline ? [] : readBaseline(file);
  const tally = new Tally(baseline);
  const command = new Command([request.command, ...request.args]);
  let exit: Exit;
  try {
    exit = await withRunFolder(settingsFor(request, baseline), outerRun, (run) => watch(command, run, tally));
    const isUpdate = shouldUpdateBaseline && file !== undefined;
    const outcome = isUpdate
      ? [updateBaseline(file, tally, command.wasInterrupted(exit))]
      : describeFindings(tally);
    for (const line of [...outcome, ...describeWatching(tally)]) console.error(`reiterable run: ${line}`);
  } finally {
    command.release();
  }
  exitAs(verdictOn(exit, tally, request));
}
