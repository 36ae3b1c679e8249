// A program may start another with an environment of its own making, which lacks the detector.
import childProcess from "node:child_process";
import { syncBuiltinESMExports } from "node:module";
import workerThreads, { type WorkerOptions } from "node:worker_threads";
import { isObject, propertyOf } from "../../shapes.js";
import { hookMethod } from "../hooks.js";
import { isFile } from "../places/files.js";
import { appendToLog } from "../reporting/log.js";
import {
  prepareLaunch,
  requireFlag,
  withFlag,
  withoutDetector,
  type Environment,
  type Launch,
} from "./environment.js";
import type { Run } from "./run.js";

function environmentFor(launch: Launch, run: Run): Environment {
  // This process has outlived the run, and Node would fail on a preload that is gone.
  if (!isFile(run.preload)) return withoutDetector(launch.env, run);
  const { env, unwatched } = prepareLaunch(launch, run);
  if (unwatched) appendToLog(unwatched);
  return env;
}

/** Node takes inherited properties too, and makes each value text. */
function asEnvironment(given: object): Environment {
  const env: Environment = {};
  for (const name in given) {
    const value = propertyOf(given, name);
    // eslint-disable-next-line @typescript-eslint/no-base-to-string
    if (value !== undefined) env[name] = String(value);
  }
  return env;
}

const asWords = (list: unknown): string[] => (Array.isArray(list) ? list.map(String) : []);

/** `spawn`, `exec`, `execFile` and `fork` all end here, with their arguments checked and in one form. */
function hookSpawn(currentRun: () => Run): void {
  hookMethod(childProcess.ChildProcess.prototype, "spawn", (original) => {
    return function (...args) {
      const [options] = args;
      const [file, pairs] = [propertyOf(options, "file"), propertyOf(options, "envPairs")];
      if (!isObject(options) || typeof file !== "string" || !pairs) return original.apply(this, args);
      // A name on Windows may begin with "=".
      const entries = asWords(pairs).map((pair) => pair.split(/(?<=.)=(.*)/s, 2));
      const launch = {
        words: [file, ...asWords(propertyOf(options, "args")).slice(1)],
        env: Object.fromEntries(entries.map(([name = "", value]) => [name, value])),
        uid: propertyOf(options, "uid"),
      };
      const envPairs = Object.entries(environmentFor(launch, currentRun())).map((entry) => entry.join("="));
      return original.call(this, { ...options, envPairs });
    };
  });
}

function hookSpawnSync(name: "spawnSync" | "execFileSync" | "execSync", currentRun: () => Run): void {
  hookMethod(childProcess, name, (original) => {
    return function (...args) {
      const [command, second, third] = args;
      const hasList =
        name !== "execSync" && (Array.isArray(second) || second === undefined || second === null);
      const options = (hasList ? third : second) ?? {};
      // Node has its own errors for these.
      if (typeof command !== "string" || typeof options !== "object" || Array.isArray(options))
        return original.apply(this, args);
      const shell = name === "execSync" || propertyOf(options, "shell") ? ["sh"] : [];
      const launch = {
        words: [...shell, command, ...asWords(second)],
        env: asEnvironment(propertyOf(options, "env") || process.env),
        uid: propertyOf(options, "uid"),
      };
      const prepared = { ...options, env: environmentFor(launch, currentRun()) };
      return original.apply(this, hasList ? [command, second ?? [], prepared] : [command, prepared]);
    };
  });
}

/** A worker that is given `env` or `execArgv` reads `NODE_OPTIONS` afresh. Any other inherits its parent's. */
function optionsForWorker(options: WorkerOptions | undefined, run: Run): WorkerOptions | undefined {
  if (!options || !isFile(run.preload)) return options;
  const { env, execArgv } = options;
  if (isObject(env))
    return { ...options, env: withFlag(asEnvironment(env), "NODE_OPTIONS", requireFlag(run)) };
  const isLost = Array.isArray(execArgv) && !process.env.NODE_OPTIONS?.includes(requireFlag(run));
  return isLost ? { ...options, execArgv: [...execArgv, "--require", run.preload] } : options;
}

export function watchChildren(currentRun: () => Run): void {
  hookSpawn(currentRun);
  for (const name of ["spawnSync", "execFileSync", "execSync"] as const) hookSpawnSync(name, currentRun);
  workerThreads.Worker = new Proxy(workerThreads.Worker, {
    construct: (Worker, [file, options]: [unknown, WorkerOptions?], newTarget): object =>
      // `Reflect.construct` is typed as giving `any`.
      Reflect.construct(Worker, [file, optionsForWorker(options, currentRun())], newTarget) as object,
  });
  syncBuiltinESMExports();
}
