import { spawn, type ChildProcess } from "node:child_process";
import { constants } from "node:os";
import { isatty } from "node:tty";
import { fileURLToPath } from "node:url";
import { UsageError } from "../usage-error.js";
import type { RunRequest } from "./command-line.js";
import { LogReader } from "./log-reader.js";

const POLL_MILLISECONDS = 100;
const FORWARDED_SIGNALS: NodeJS.Signals[] = ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM", "SIGUSR2"];

/** An exit code, or the signal that ended the command. */
type Exit = number | NodeJS.Signals;

function environmentFor({ shouldThrow, ignoredTexts }: RunRequest, logFile: string): NodeJS.ProcessEnv {
  const { env } = process;
  const register = fileURLToPath(new URL("register.cjs", import.meta.url));
  return {
    ...env,
    NODE_OPTIONS: `${env.NODE_OPTIONS ?? ""} --require "${register.replace(/["\\]/g, "\\$&")}"`.trimStart(),
    REITERABLE_LOG: logFile,
    ...(shouldThrow && { REITERABLE_THROW: "1" }),
    REITERABLE_IGNORE: [env.REITERABLE_IGNORE ?? [], ignoredTexts].flat().join("\n"),
  };
}

async function runToEnd({ command, args }: RunRequest, env: NodeJS.ProcessEnv): Promise<Exit> {
  let child: ChildProcess | undefined;
  function forward(signal: NodeJS.Signals): void {
    // A terminal sends these keys to the command too, and many programs take a second one as "force".
    const isFromKeyboard = isatty(0) && (signal === "SIGINT" || signal === "SIGQUIT");
    if (!isFromKeyboard) child?.kill(signal);
  }
  for (const signal of FORWARDED_SIGNALS) process.on(signal, forward);
  try {
    return await new Promise((resolve, reject) => {
      child = spawn(command, args, { env, stdio: "inherit" });
      child.on("error", reject).on("exit", (code, signal) => resolve(signal ?? code ?? 1));
    });
  } catch (error) {
    const reason = String(error).includes("ENOENT") ? "command not found" : String(error);
    throw new UsageError(`Cannot run "${command}": ${reason}.`);
  } finally {
    for (const signal of FORWARDED_SIGNALS) process.off(signal, forward);
  }
}

function printSummary({ reportedPlaces: { size }, hasWatchedProcess }: LogReader): void {
  if (size > 0) console.error(`reiterable run: ${size} ${size === 1 ? "finding" : "findings"}.`);
  else if (!hasWatchedProcess) console.error("reiterable run: no Node process was watched.");
}

function exitAs(exit: Exit): void {
  process.exitCode = typeof exit === "number" ? exit : 128 + constants.signals[exit];
  // A shell stops its loop or script only if what it ran was itself ended by the signal.
  if (typeof exit !== "number" && FORWARDED_SIGNALS.includes(exit)) process.kill(process.pid, exit);
}

/**
 * Runs the command with the detector in each of its Node processes, and sets the exit code.
 *
 * @throws {UsageError} If the command cannot be started.
 */
export async function run(request: RunRequest): Promise<void> {
  const log = new LogReader();
  const timer = setInterval(() => log.printNewReports(), POLL_MILLISECONDS);
  let exit: Exit;
  try {
    exit = await runToEnd(request, environmentFor(request, log.file));
    log.printNewReports();
  } finally {
    clearInterval(timer);
    log.close();
  }
  printSummary(log);
  exitAs(exit === 0 && log.reportedPlaces.size > 0 ? 1 : exit);
}
