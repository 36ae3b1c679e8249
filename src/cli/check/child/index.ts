// The process that lints one batch. It is sent a `Job`, and answers with `ChildMessage`s.
import type { Linter } from "eslint";
import type { Batch } from "../projects/plan.js";
import { loadTypeScript, type Tools } from "../tools.js";
import { createLinter } from "./linter.js";
import { createProgram, findMissingTypes, type MissingTypes } from "./program.js";

export interface Job {
  readonly tools: Tools;
  readonly batch: Batch;
}

/** `loaded` comes first, and then one of the others for each file, in the batch's order. */
export type ChildMessage =
  | { readonly kind: "loaded"; readonly missingTypes: MissingTypes | undefined }
  | { readonly kind: "linted"; readonly file: string; readonly messages: Linter.LintMessage[] }
  | { readonly kind: "failed"; readonly file: string; readonly reason: string };

/** Waits until the message is out, so that a crash cannot lose it. Ends the process if nobody listens any more. */
function send(message: ChildMessage): Promise<void> {
  return new Promise((resolve) => {
    process.send?.(message, undefined, undefined, (error) => (error ? process.exit(2) : resolve()));
  });
}

async function lintBatch({ tools, batch: { files, compilation } }: Job): Promise<void> {
  const typescript = loadTypeScript(tools);
  const program = compilation && createProgram(typescript, files, compilation);
  const lint = createLinter(tools, program);
  await send({ kind: "loaded", missingTypes: program && findMissingTypes(typescript, program, files) });

  function lintFile(file: string): ChildMessage {
    try {
      const text = program?.getSourceFile(file)?.text ?? typescript.sys.readFile(file);
      if (text === undefined) return { kind: "failed", file, reason: "It cannot be read." };
      return { kind: "linted", file, messages: lint(file, text) };
    } catch (error) {
      return { kind: "failed", file, reason: String(error) };
    }
  }
  for (const file of files) await send(lintFile(file));
}

process.once("message", (job: Job) => void lintBatch(job).then(() => process.disconnect()));
