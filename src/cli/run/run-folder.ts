// The temporary files through which a run reaches its processes, and hears from them.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Run } from "../../detect/launching/run.js";
import type { Settings } from "../../detect/settings.js";
import { UsageError } from "../usage-error.js";
import { reasonOf } from "./reason.js";
import { shimScript } from "./shim.js";

/** It has the settings in it, so that `NODE_OPTIONS` alone carries them. */
function preloadScript(run: Run): string {
  const register = fileURLToPath(new URL("register.cjs", import.meta.url));
  return `const run = ${JSON.stringify(run)};
const runtime = ["bun", "deno"].find((name) => process.versions[name]);
if (runtime || process.permission) {
  const program = [runtime ?? "node", require("node:path").basename(process.argv[1] ?? "")].join(" ").trim();
  const entry = { type: "unwatched", program, reason: runtime ? "runtime" : "permission" };
  try {
    require("node:fs").appendFileSync(run.log, JSON.stringify(entry) + "\\n");
  } catch {
    console.error("reiterable run: not watched: " + program + ". It may not write to the log.");
  }
} else {
  require(${JSON.stringify(register)});
  globalThis[Symbol.for("reiterable.detector")].joinRun?.(run);
}
`;
}

function fill(folder: string, settings: Settings, outer: Run | undefined): Run {
  const shimFolder = process.platform === "win32" ? undefined : join(folder, "bin");
  const run = { preload: join(folder, "preload.cjs"), log: join(folder, "log"), shimFolder, outer, settings };
  writeFileSync(run.log, "", { mode: 0o600 });
  writeFileSync(run.preload, preloadScript(run), { mode: 0o600 });
  if (shimFolder) {
    mkdirSync(shimFolder, { mode: 0o700 });
    writeFileSync(join(shimFolder, "node"), shimScript(run, shimFolder), { mode: 0o700 });
  }
  return run;
}

/**
 * Makes the files of a run, in a folder that only this user can open, and removes them when `use` has ended.
 *
 * @throws {UsageError} If they cannot be written.
 */
export async function withRunFolder<T>(
  settings: Settings,
  outer: Run | undefined,
  use: (run: Run) => Promise<T>,
): Promise<T> {
  let folder: string | undefined;
  let run: Run | undefined;
  try {
    folder = mkdtempSync(resolve(tmpdir(), "reiterable-"));
    run = fill(folder, settings, outer);
    return await use(run);
  } catch (error) {
    throw run
      ? error
      : new UsageError(`Cannot write to the temporary folder ${tmpdir()}: ${reasonOf(error)}.`);
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}
