import { isMainThread } from "node:worker_threads";
import { appendToLog, openLog } from "../reporting/log.js";
import { settings } from "../settings.js";
import { watchChildren } from "./children.js";
import { CURRENT_RUN, type Run } from "./run.js";

const ownSettings = { ...settings };
let current: Run | undefined;

const depthOf = (run: Run | undefined): number => (run ? 1 + depthOf(run.outer) : 0);

/** Makes this process or worker, and those that it starts, report to a `reiterable run`. */
export function joinRun(run: Run): void {
  if (depthOf(current) >= depthOf(run)) return;
  if (!current) watchChildren(() => current ?? run);
  current = run;
  Reflect.defineProperty(globalThis, CURRENT_RUN, { value: run, configurable: true });
  Object.assign(settings, run.settings, {
    shouldThrow: run.settings.shouldThrow || ownSettings.shouldThrow,
    ignoredTexts: [...run.settings.ignoredTexts, ...ownSettings.ignoredTexts],
  });
  openLog(run.log);
  if (isMainThread) appendToLog({ type: "watched" });
}
