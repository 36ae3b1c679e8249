import { closeSync, openSync, readFileSync } from "node:fs";
import type { LogEntry } from "../../detect/reporting/log.js";

function parse(line: string): LogEntry {
  try {
    // Only the detector writes to this file.
    return JSON.parse(line) as LogEntry;
  } catch {
    // A full disk cuts a line short, and the line may have been a finding.
    return { type: "unwatched", program: "a process", reason: "log" };
  }
}

/** Follows the file that every watched process appends to. */
export class LogReader {
  private readonly descriptor: number;
  private unfinishedLine: Buffer = Buffer.alloc(0);

  constructor(file: string) {
    this.descriptor = openSync(file, "r");
  }

  readNewEntries(): LogEntry[] {
    // Reading from a descriptor goes on from where the last read stopped.
    const bytes = Buffer.concat([this.unfinishedLine, readFileSync(this.descriptor)]);
    const end = bytes.lastIndexOf("\n") + 1;
    this.unfinishedLine = bytes.subarray(end);
    return bytes.toString("utf8", 0, end).split("\n").slice(0, -1).map(parse);
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
