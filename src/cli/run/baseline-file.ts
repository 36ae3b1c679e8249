// The file of known findings. Users store it, so every later release must read each version that was ever written.
import { randomUUID } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Signature, Site } from "../../detect/reporting/signature.js";
import { UsageError } from "../usage-error.js";
import { reasonOf } from "./reason.js";

const VERSION = 1;

export interface Entry extends Signature {
  /** How many findings it stands for: one function may have several. */
  count: number;
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Windows PowerShell saves text as UTF-16. The decoder drops a byte-order mark. */
function decode(bytes: Buffer): string {
  const mark = bytes.toString("hex", 0, 2);
  const encoding = mark === "fffe" ? "utf-16le" : mark === "feff" ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error("it is neither UTF-8 nor UTF-16 with a byte-order mark");
  }
}

function parseJson(text: string): unknown {
  const conflict = text.split("\n").findIndex((line) => /^(<{7}|={7}|>{7})/.test(line));
  if (conflict !== -1) throw new Error(`it has merge-conflict marks, from line ${conflict + 1}`);
  if (text.trim() === "") throw new Error("it is empty");
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`it is not JSON (${reasonOf(error)})`, { cause: error });
  }
}

function parseSite(value: unknown, path: string): Site {
  if (!isRecord(value) || typeof value.file !== "string" || typeof value.function !== "string")
    throw new Error(`${path} needs a "file" and a "function", as strings`);
  return { file: value.file.replaceAll("\\", "/").normalize(), function: value.function.normalize() };
}

function parseEntry(value: unknown, index: number): Entry {
  const path = `findings[${index}]`;
  if (!isRecord(value) || typeof value.kind !== "string")
    throw new Error(`${path} needs a "kind", as a string`);
  const { kind, first, second, calledFrom, count = 1 } = value;
  if (typeof count !== "number" || !Number.isInteger(count) || count < 1)
    throw new Error(`${path}.count must be a whole number, 1 or more`);
  return {
    kind,
    first: first === undefined ? undefined : parseSite(first, `${path}.first`),
    second: parseSite(second, `${path}.second`),
    calledFrom: calledFrom === undefined ? undefined : parseSite(calledFrom, `${path}.calledFrom`),
    count,
  };
}

function parseBaseline(bytes: Buffer): Entry[] {
  const content = parseJson(decode(bytes));
  const { version, findings } = isRecord(content) ? content : {};
  if (typeof version === "number" && version > VERSION)
    throw new Error(
      `it has format version ${version}, and this release reads version ${VERSION}. Upgrade reiterable`,
    );
  if (version !== VERSION) throw new Error(`it has no "version": ${VERSION}`);
  if (!Array.isArray(findings)) throw new Error('it has no list of "findings"');
  return findings.map(parseEntry);
}

/** @throws {UsageError} If the file is missing or malformed. */
export function readBaseline(file: string): Entry[] {
  if (!existsSync(file))
    throw new UsageError(`The baseline ${file} does not exist. Make it with --update-baseline.`);
  try {
    return parseBaseline(readFileSync(file));
  } catch (error) {
    throw new UsageError(`Cannot read the baseline ${file}: ${reasonOf(error)}.`);
  }
}

/** A path with its links resolved, as those in a stack are. Its last parts need not exist. */
function realPathOf(path: string): string {
  const parent = dirname(path);
  return existsSync(path) || parent === path ? realpathSync(path) : join(realPathOf(parent), basename(path));
}

/** Where the files in a baseline are named from. */
export function folderOf(file: string): string {
  return realPathOf(dirname(resolve(file)));
}

/** The order depends on no locale, and keeps the findings of one file together. */
function format(findings: Entry[]): string {
  const keyOf = ({ kind, first, second, calledFrom }: Entry): string =>
    JSON.stringify([calledFrom ?? second, second, first, kind]);
  const sorted = [...findings].sort((one, other) => (keyOf(one) < keyOf(other) ? -1 : 1));
  return `${JSON.stringify({ version: VERSION, findings: sorted }, undefined, 2)}\n`;
}

function hasSameEntries(file: string, text: string): boolean {
  try {
    return format(readBaseline(file)) === text;
  } catch {
    return false;
  }
}

/**
 * Replaces the file in one step. If it has these entries already, it stays as its owner formatted it.
 *
 * @throws {UsageError} If it cannot be written. It is then as it was.
 */
export function writeBaseline(file: string, entries: Entry[]): void {
  const text = format(entries);
  if (hasSameEntries(file, text)) return;
  const target = realPathOf(resolve(file));
  const draft = `${target}.${randomUUID()}.tmp`;
  try {
    mkdirSync(dirname(target), { recursive: true });
    const mode = statSync(target, { throwIfNoEntry: false })?.mode;
    writeFileSync(draft, text, { flag: "wx", flush: true, mode });
    renameSync(draft, target);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    throw new UsageError(`Cannot write the baseline ${file}: ${reasonOf(error)}.`);
  }
}
