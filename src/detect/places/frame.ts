import { fileURLToPath } from "node:url";

/** Lines and columns count from 1. */
export interface Position {
  line: number;
  column: number;
}

export interface Frame extends Position {
  /** The function, as the stack names it. It is empty at the top level of a module. */
  name: string;
  /** The path or URL by which the engine knows the file. */
  script: string;
  file: string;
  /** Where the function begins, in the code that runs. */
  functionStart?: Position;
}

const NAMED_FRAME = /^\s*at (?:async )?(?<name>.*?) \((?<script>.+):(?<line>\d+):(?<column>\d+)\)$/;
const BARE_FRAME = /^\s*at (?:async )?(?<script>.+):(?<line>\d+):(?<column>\d+)$/;

export function pathOf(script: string): string {
  try {
    return script.startsWith("file:///") ? fileURLToPath(script) : script;
  } catch {
    return script;
  }
}

/** Reads one line of a stack. A built-in function has no position, and so no frame. */
export function parseFrame(text: string): Frame | undefined {
  const { name = "", script, line, column } = (NAMED_FRAME.exec(text) ?? BARE_FRAME.exec(text))?.groups ?? {};
  if (script === undefined || script.startsWith("eval at ")) return undefined;
  return { name, script, file: pathOf(script), line: Number(line), column: Number(column) };
}

/** `file:line:column` */
export function locationOf(frame: Frame | undefined): string {
  return frame ? `${frame.file}:${frame.line}:${frame.column}` : "unknown";
}

/** The name without its receiver, which differs between test runners. It is empty for an anonymous function. */
export function functionOf({ name }: Frame): string {
  const own = name.replace(/ \[as .*\]$/, "").replace(/^[\w$]+\./, "");
  return own === "<anonymous>" ? "" : own;
}

export function isNode({ file }: Frame): boolean {
  return file.startsWith("node:");
}

export function isDependency({ file }: Frame): boolean {
  return /(^|[\\/])node_modules[\\/]/.test(file);
}
