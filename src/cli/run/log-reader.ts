import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { LogEntry } from "../../detect/reporting/log.js";

/** Owns the file that every watched process appends to, and prints each pair of places once. */
export class LogReader {
  private readonly folder: string = mkdtempSync(resolve(tmpdir(), "reiterable-"));
  readonly file: string = join(this.folder, "log");
  readonly reportedPlaces: Set<string> = new Set();
  hasWatchedProcess = false;

  private readonly descriptor: number = openSync(this.file, "w+");
  private unfinishedLine: Buffer = Buffer.alloc(0);

  printNewReports(): void {
    // Reading from a descriptor goes on from where the last read stopped.
    const bytes = Buffer.concat([this.unfinishedLine, readFileSync(this.descriptor)]);
    const end = bytes.lastIndexOf("\n") + 1;
    this.unfinishedLine = bytes.subarray(end);
    for (const line of bytes.toString("utf8", 0, end).split("\n").slice(0, -1)) {
      // Only the detector writes to this file.
      const entry = JSON.parse(line) as LogEntry;
      if (entry === "watching") {
        this.hasWatchedProcess = true;
      } else if (!this.reportedPlaces.has(entry.places)) {
        this.reportedPlaces.add(entry.places);
        console.error(entry.message);
      }
    }
  }

  close(): void {
    closeSync(this.descriptor);
    rmSync(this.folder, { recursive: true, force: true });
  }
}
