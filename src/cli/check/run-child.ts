import { fork } from "node:child_process";
import { getHeapStatistics } from "node:v8";
import type { ChildMessage, Job } from "./child/index.js";

/** With what lies outside the heap, a process then stays under 4 GB. */
const MAX_HEAP_MEGABYTES = 3072;
const KEPT_STDERR_LENGTH = 20_000;

/** A limit that the user set stands, and so does the lower one that Node picks on a small machine. */
function heapFlags(): string[] {
  const isSet = /--max[-_]old[-_]space[-_]size/.test(
    [process.env.NODE_OPTIONS, ...process.execArgv].join(" "),
  );
  const isLower = getHeapStatistics().heap_size_limit < MAX_HEAP_MEGABYTES * 2 ** 20;
  return isSet || isLower ? [] : [`--max-old-space-size=${MAX_HEAP_MEGABYTES}`];
}

function describeEnd(code: number | null, signal: NodeJS.Signals | null, stderr: string): string {
  if (stderr.includes("heap out of memory")) {
    return "ran out of memory. Allow more with NODE_OPTIONS=--max-old-space-size=8192, or use --no-types.";
  }
  const error = /^\w*Error\b.*/m.exec(stderr)?.[0];
  return `${signal ? `was killed by ${signal}` : `exited with code ${code}`}${error ? `: ${error}` : "."}`;
}

/** Lints a batch in a process of its own. Resolves, once that has gone, to the words for how it ended. */
export function runChild(job: Job, onMessage: (message: ChildMessage) => void): Promise<string> {
  const child = fork(new URL("check-child.js", import.meta.url), {
    execArgv: [...process.execArgv, ...heapFlags()],
    stdio: ["ignore", "ignore", "pipe", "ipc"],
  });
  let stderr = "";
  child.stderr?.setEncoding("utf8").on("data", (text: string) => {
    stderr = (stderr + text).slice(-KEPT_STDERR_LENGTH);
  });
  return new Promise((resolve) => {
    child.on("message", onMessage);
    child.on("error", (error) => resolve(`could not be started: ${error.message}`));
    child.on("close", (code, signal) => resolve(describeEnd(code, signal, stderr)));
    // The send fails only if the child has died, which `close` explains better.
    if (child.connected) child.send(job, () => {});
  });
}
