// The process that lints one batch. It is sent a `Job`, and answers with `ChildMessage`s.
import { getHeapStatistics } from "node:v8";
import type { Linter } from "eslint";
import type { Batch } from "../projects/plan.js";
import { loadTypeScript, type Tools } from "../tools.js";
import { createLinter } from "./linter.js";
import { createProgram, findMissingTypes, type MissingTypes } from "./program.js";

export interface Job {
  readonly tools: Tools;
  readonly batch: Batch;
}

/** `loaded` comes first, then `linted` or `failed` for each file in order. `full` hands the other files back. */
export type ChildMessage =
  | { readonly kind: "loaded"; readonly missingTypes: MissingTypes | undefined }
  | { readonly kind: "linted"; readonly file: string; readonly messages: Linter.LintMessage[] }
  | { readonly kind: "failed"; readonly file: string; readonly reason: string }
  | { readonly kind: "full" };

/** How much of the heap that is free after loading may fill up. The rest is for the next file. */
const USABLE_SHARE = 0.6;

/** V8's limit includes the room for new objects, which cannot keep any. It is this large on Node 24. */
const YOUNG_GENERATION_BYTES = 192 * 2 ** 20;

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
      const messages = lint(file, text);
      // A syntax error has a place. A message without one is a fault of the tools, and not of the file.
      const fault = messages.find(({ ruleId, line }) => ruleId === null && !line);
      return fault ? { kind: "failed", file, reason: fault.message } : { kind: "linted", file, messages };
    } catch (error) {
      return { kind: "failed", file, reason: String(error) };
    }
  }

  // The compiler never frees a type, so only a new process gets the memory back.
  const { used_heap_size: loaded, heap_size_limit } = getHeapStatistics();
  const limit = heap_size_limit - YOUNG_GENERATION_BYTES;
  for (const file of files) {
    await send(lintFile(file));
    const isFull = getHeapStatistics().used_heap_size > loaded + (limit - loaded) * USABLE_SHARE;
    if (isFull) return send({ kind: "full" });
  }
}

process.once("message", (job: Job) => void lintBatch(job).then(() => process.disconnect()));
