// Runs checking tools beside one another.
import { spawn } from "node:child_process";
import { once } from "node:events";

const failed = [];

async function finish(tool, child) {
  const [code] = await once(child, "close");
  if (code !== 0) failed.push(tool);
  return code === 0;
}

/** Prints a tool's output in one piece, since another may be running. */
export async function check(tool, ...args) {
  const child = spawn(tool, args, { stdio: ["ignore", "pipe", "pipe"] });
  const output = [];
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => output.push(chunk));
  const passed = await finish(tool, child);
  console.log(`${tool}: ${passed ? "passed" : "FAILED"}\n${Buffer.concat(output)}`.trimEnd());
}

/** Lets a tool print as it goes. */
export function checkAloud(tool, ...args) {
  return finish(tool, spawn(tool, args, { stdio: "inherit" }));
}

export function failIfAnyFailed() {
  if (failed.length === 0) return;
  console.error(`Failed: ${failed.join(", ")}`);
  process.exitCode = 1;
}
