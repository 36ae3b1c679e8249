// How a program that is about to start gets the detector, or why it cannot.
import { basename, delimiter } from "node:path";
import type { Unwatched, UnwatchedReason } from "../reporting/log.js";
import type { Run } from "./run.js";

export type Environment = Record<string, string | undefined>;

export interface Launch {
  /** The program and its arguments. For a shell, one of them is its line. */
  words: string[];
  env: Environment;
  uid?: unknown;
}

const PERMISSION_FLAG = /(^|\s)--(experimental-)?permission(\s|$)/;
const NODE_BY_PATH = /[\\/]node(\.exe)?["']?(\s|$)/;
const NODE_BY_NAME = /(^|[\s"'])node(\.exe)?["']?(\s|$)/;
const REPLACES_OPTIONS = /\bNODE_OPTIONS=(?!.*[$%]\{?NODE_OPTIONS)/;
const EMPTIES_ENVIRONMENT = /\benv (-i|-|--ignore-environment) .*\bnode\b/;

export const requireFlag = ({ preload }: Run): string => `--require "${preload.replace(/["\\]/g, "\\$&")}"`;
const bunFlag = ({ preload }: Run): string => `--preload=${preload.replace(/[\s"'\\]/g, "\\$&")}`;

const nameOf = (program = ""): string => basename(program).replace(/\.exe$/i, "");

const isNodeProgram = (program = ""): boolean => program === process.execPath || nameOf(program) === "node";

/** Node's own options end at the script. A word after an option may be its value, so that does not end them. */
function nodeOptionsIn(args: string[]): string[] {
  const end = args.findIndex((word, at) => !word.startsWith("-") && !/^-[^=]*$/.test(args[at - 1] ?? ""));
  return end === -1 ? args : args.slice(0, end);
}

function reasonNotToWatch({ words, env, uid }: Launch, { shimFolder }: Run): UnwatchedReason | undefined {
  const [program, ...args] = words;
  // The files of a run are private to its user.
  if (typeof uid === "number" && uid !== 0 && uid !== process.getuid?.()) return "user";
  if (nameOf(program) === "deno") return "runtime";
  if (PERMISSION_FLAG.test(env.NODE_OPTIONS ?? "")) return "permission";
  if (isNodeProgram(program))
    return nodeOptionsIn(args).some((option) => PERMISSION_FLAG.test(option)) ? "permission" : undefined;

  // Any other program may be a shell. The shim looks after the `node` that it finds on the PATH.
  const line = [nameOf(program), ...args].join(" ");
  if (EMPTIES_ENVIRONMENT.test(line)) return "options";
  const missesShim = NODE_BY_PATH.test(line) || (!shimFolder && NODE_BY_NAME.test(line));
  if (missesShim && PERMISSION_FLAG.test(line)) return "permission";
  const losesOptions = shimFolder ? missesShim : /\bset\s+"?NODE_OPTIONS=/i.test(line);
  return losesOptions && REPLACES_OPTIONS.test(line) ? "options" : undefined;
}

/** The program and its script. Other arguments may be secret. */
function describe([program, ...args]: string[]): string {
  const script = args
    .flatMap((text) => text.split(/\s+/))
    .find((word) => /^[^-].*\.[cm]?[jt]sx?$/.test(word));
  return script ? `${nameOf(program)} ${script}` : nameOf(program);
}

/** On Windows, the case of a variable's name does not matter. */
function keyOf(env: Environment, name: string): string {
  const isSame = (key: string): boolean => process.platform === "win32" && key.toUpperCase() === name;
  return Object.keys(env).find(isSame) ?? name;
}

export function withFlag(env: Environment, name: string, flag: string): Environment {
  const key = keyOf(env, name);
  const value = env[key] ?? "";
  return value.includes(flag) ? env : { ...env, [key]: `${value} ${flag}`.trimStart() };
}

function withoutFlag(env: Environment, name: string, flag: string): Environment {
  const { [keyOf(env, name)]: value, ...others } = env;
  if (!value?.includes(flag)) return env;
  const rest = value.replaceAll(flag, "").trim();
  return rest ? { ...others, [name]: rest } : others;
}

function withoutShim(env: Environment, { shimFolder }: Run): Environment {
  const folders = env.PATH?.split(delimiter).filter((folder) => folder !== shimFolder);
  return folders ? { ...env, PATH: folders.join(delimiter) } : env;
}

/** The environment as it would be with no `reiterable run`. */
export function withoutDetector(env: Environment, run: Run): Environment {
  const forNode = withoutFlag(withoutShim(env, run), "NODE_OPTIONS", requireFlag(run));
  const rest = withoutFlag(forNode, "BUN_OPTIONS", bunFlag(run));
  return run.outer ? withoutDetector(rest, run.outer) : rest;
}

/** The environment to start a program with, and what to tell the user if it will not be watched. */
export function prepareLaunch(launch: Launch, run: Run): { env: Environment; unwatched?: Unwatched } {
  const reason = reasonNotToWatch(launch, run);
  if (reason) {
    const unwatched: Unwatched = { type: "unwatched", program: describe(launch.words), reason };
    return { env: withoutDetector(launch.env, run), unwatched };
  }
  const forNode = withFlag(withoutShim(launch.env, run), "NODE_OPTIONS", requireFlag(run));
  // Node itself needs no more, since the detector in it prepares what it starts.
  if (isNodeProgram(launch.words[0])) return { env: forNode };
  const env = withFlag(forNode, "BUN_OPTIONS", bunFlag(run));
  return { env: run.shimFolder && env.PATH ? { ...env, PATH: run.shimFolder + delimiter + env.PATH } : env };
}
