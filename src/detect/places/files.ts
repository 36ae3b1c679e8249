import fs from "node:fs";

// Taken now, because tests replace them.
const { readFileSync, statSync } = fs;

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** A file's text, or nothing if it cannot be read. */
export function textOf(path: string): string | undefined {
  try {
    return isFile(path) ? readFileSync(path, "utf8").replace(/^\uFEFF/, "") : undefined;
  } catch {
    return undefined;
  }
}

const lines = new Map<string, string[]>();

/** One line of a file, counted from 1, or "" if there is none. */
export function lineOf(path: string, line: number): string {
  if (!lines.has(path)) lines.set(path, textOf(path)?.split(/\r\n|[\n\r\u2028\u2029]/) ?? []);
  return lines.get(path)?.[line - 1] ?? "";
}
