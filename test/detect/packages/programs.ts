import { readFileSync } from "node:fs";
import { join } from "node:path";
import { projectOfCases } from "../cases/run-cases.js";
import { WATCHED } from "../support.js";

const prelude = `import { finished, Readable } from "node:stream"; import * as lib from "reiterable"; import { post, printRetry, serve } from "./server.js";`;
const otherFiles = { "server.js": readFileSync(join(import.meta.dirname, "server.js"), "utf8") };

/** Makes a project of programs that use this folder's packages. The function that it returns runs them in one process. */
export function runPrograms(programs) {
  const runCases = projectOfCases(programs, { otherFiles, prelude, peers: import.meta.dirname });
  return (env = {}) => runCases(WATCHED, { AWS_EC2_METADATA_DISABLED: "true", ...env });
}
