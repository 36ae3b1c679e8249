#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { HELP, parseCommandLine } from "./run/command-line.js";
import { run } from "./run/run.js";
import { UsageError } from "./usage-error.js";

function readVersion(): string {
  const manifest: unknown = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
  return manifest instanceof Object && "version" in manifest ? String(manifest.version) : "unknown";
}

try {
  const request = parseCommandLine(process.argv.slice(2));
  if (request === "help") console.log(HELP);
  else if (request === "version") console.log(readVersion());
  else await run(request);
} catch (error) {
  if (!(error instanceof UsageError)) throw error;
  console.error(`reiterable: ${error.message}\nRun "reiterable --help" to see the usage.`);
  process.exitCode = 2;
}
