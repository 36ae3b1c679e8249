#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { check } from "./check/check.js";
import { CHECK_HELP, parseCheckCommandLine } from "./check/command-line.js";
import { HELP as RUN_HELP, parseCommandLine } from "./run/command-line.js";
import { run } from "./run/run.js";
import { UsageError } from "./usage-error.js";

function readVersion(): string {
  const manifest: unknown = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
  return manifest instanceof Object && "version" in manifest ? String(manifest.version) : "unknown";
}

/** The first word that is neither a flag nor a flag's value. Flags may come before the verb. */
function verbOf(args: string[]): string | undefined {
  const withValue = { type: "string" } as const;
  const options = { baseline: withValue, format: withValue, ignore: withValue };
  const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const first = tokens.find(({ kind }) => kind !== "option");
  return first?.kind === "positional" ? first.value : undefined;
}

async function main(args: string[]): Promise<void> {
  const verb = verbOf(args);
  const request = verb === "check" ? parseCheckCommandLine(args) : parseCommandLine(args);
  if (request === "version") console.log(readVersion());
  else if (request !== "help") await ("paths" in request ? check(request) : run(request));
  else if (verb === "check") console.log(CHECK_HELP);
  else console.log(verb === "run" ? RUN_HELP : `${RUN_HELP}\n\n${CHECK_HELP}`);
}

try {
  await main(process.argv.slice(2));
} catch (error) {
  const isUsage = error instanceof UsageError;
  console.error(isUsage ? `reiterable: ${error.message}\nRun "reiterable --help" to see the usage.` : error);
  // An uncaught error would exit with 1, which means that bugs were found.
  process.exitCode = 2;
}
