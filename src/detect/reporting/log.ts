import fs from "node:fs";
import type { Places } from "./seen-places.js";
import type { Signature } from "./signature.js";

// Taken now, because tests replace them.
const { constants, fstatSync, openSync, writeSync } = fs;

export interface Report {
  type: "report";
  places: Places;
  signature: Signature;
  message: string;
}

export type UnwatchedReason = "permission" | "runtime" | "user" | "options" | "log";

export interface Unwatched {
  type: "unwatched";
  program: string;
  reason: UnwatchedReason;
}

/** One line of the log, as JSON. */
export type LogEntry = { type: "watched" } | Unwatched | Report;

let log: number | undefined;

/** The log stays open, so that a process can still write to it when it has given up its rights. */
export function openLog(file: string): void {
  try {
    log = openSync(file, constants.O_WRONLY | constants.O_APPEND);
  } catch {
    log = undefined;
  }
}

/** Returns false if there is no log: `reiterable run` did not start this process, or has ended. */
export function appendToLog(entry: LogEntry): boolean {
  try {
    if (log === undefined || fstatSync(log).nlink === 0) return false;
    writeSync(log, `${JSON.stringify(entry)}\n`);
    return true;
  } catch {
    return false;
  }
}

/** Hands the report to `reiterable run`, which can show it even if this process's output is captured. */
export function publish(report: Report): void {
  if (appendToLog(report)) return;
  try {
    // `process.stderr` may be mocked by a test, and in a worker it is written too late for a crash.
    writeSync(2, report.message);
  } catch {
    // Standard error is closed or full, which must not break the program that is watched.
  }
}
