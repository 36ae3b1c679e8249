// Starting the user's command, and ending as it does.
import type { ChildProcess } from "node:child_process";
import { constants } from "node:os";
import { isatty } from "node:tty";
import spawn from "cross-spawn";
import { UsageError } from "../usage-error.js";
import { reasonOf } from "./reason.js";

const STOP_SIGNALS: NodeJS.Signals[] = ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM"];
const FORWARDED_SIGNALS: NodeJS.Signals[] = [...STOP_SIGNALS, "SIGUSR2"];

/** An exit code, or the signal that ended the command. */
export type Exit = number | NodeJS.Signals;

const shellCodeOf = (signal: NodeJS.Signals): number => 128 + constants.signals[signal];

/** From its making until `release()`, signals go to the command, and do not end this process. */
export class Command {
  private child: ChildProcess | undefined;
  private wasSignalled = false;

  constructor(readonly words: [command: string, ...args: string[]]) {
    for (const signal of FORWARDED_SIGNALS) process.on(signal, this.forward);
  }

  /** @throws {UsageError} If it cannot be started. */
  async runToEnd(env: NodeJS.ProcessEnv): Promise<Exit> {
    const [command, ...args] = this.words;
    try {
      return await new Promise((resolve, reject) => {
        // On Windows `npm` is a `.cmd` file, which Node starts only through a shell, and with no quoting.
        this.child = spawn(command, args, { env, stdio: "inherit" });
        this.child.on("error", reject).on("exit", (code, signal) => resolve(signal ?? code ?? 1));
      });
    } catch (error) {
      const reason = String(error).includes("ENOENT") ? "command not found" : reasonOf(error);
      throw new UsageError(`Cannot run "${command}": ${reason}.`);
    }
  }

  /** A command may catch a signal and exit as usual, and a shell turns its child's signal into a code. */
  wasInterrupted(exit: Exit): boolean {
    const codes = [...STOP_SIGNALS, "SIGKILL" as const].map(shellCodeOf);
    return this.wasSignalled || typeof exit !== "number" || codes.includes(exit);
  }

  release(): void {
    for (const signal of FORWARDED_SIGNALS) process.off(signal, this.forward);
  }

  private readonly forward = (signal: NodeJS.Signals): void => {
    this.wasSignalled ||= STOP_SIGNALS.includes(signal);
    // A terminal sends these keys to the command too, and many programs take a second one as "force".
    const isFromKeyboard = isatty(0) && (signal === "SIGINT" || signal === "SIGQUIT");
    if (!isFromKeyboard) this.child?.kill(signal);
  };
}

export function exitAs(exit: Exit): void {
  process.exitCode = typeof exit === "number" ? exit : shellCodeOf(exit);
  // A shell stops its loop or script only if what it ran was itself ended by the signal.
  if (typeof exit !== "number" && FORWARDED_SIGNALS.includes(exit)) process.kill(process.pid, exit);
}
