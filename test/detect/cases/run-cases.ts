import { detectorProject, reportsIn } from "../support.js";
import { PRELUDE } from "./prelude.js";

const DRIVER = `
  import { writeSync } from "node:fs";
  for (let n = 0; n < Number(process.argv[2]); n++) {
    for (const descriptor of [1, 2]) writeSync(descriptor, "\\n=== case\\n");
    await import("./case-" + n + ".js").catch((error) => console.log("threw", error.name, error.reason));
    await new Promise((resolve) => process.stdout.write("", () => setImmediate(resolve)));
  }`;

/** Makes a project of many short programs. The function that it returns runs them all in one process. */
export function projectOfCases(programs, { otherFiles = {}, prelude = PRELUDE, peers = undefined } = {}) {
  const files = programs.map((code, n) => [`case-${n}.js`, prelude + code]);
  const { folder, node } = detectorProject(
    { ...Object.fromEntries(files), ...otherFiles, "driver.js": DRIVER },
    peers,
  );
  return async (flags, env) => {
    const { code, stdout, stderr } = await node([...flags, "driver.js", String(programs.length)], env);
    if (code !== 0) {
      const started = stderr.split("\n=== case\n").slice(1);
      throw new Error(
        `The cases ended with code ${code} in:\n${programs[started.length - 1]}\n${started.at(-1) ?? stderr}`,
      );
    }
    const [outputs, errors] = [stdout, stderr].map((text) => text.split("\n=== case\n").slice(1));
    return outputs.map((output, n) => ({
      stdout: output,
      stderr: errors[n],
      reports: reportsIn(errors[n], folder),
    }));
  };
}
