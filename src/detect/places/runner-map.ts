// Jest and Vitest keep their source maps to themselves, and apply them in `Error.prepareStackTrace`.
// So that function is asked to format a stack of one frame.
import { isAbsolute } from "node:path";
import { propertyOf } from "../../shapes.js";
import { unwatched } from "../unwatched.js";
import { parseFrame, type Frame } from "./frame.js";

/** It answers as the engine's call site for top-level code does. Runners copy the methods of its prototype. */
function siteAt({ script, line, column }: Frame): object {
  const answers = {
    getFileName: script,
    getScriptNameOrSourceURL: script,
    getLineNumber: line,
    getColumnNumber: column,
    getEnclosingLineNumber: line,
    getEnclosingColumnNumber: column,
    getFunctionName: null,
    getMethodName: null,
    getTypeName: null,
    isToplevel: true,
    isAsync: false,
    isConstructor: false,
    isEval: false,
    isNative: false,
    toString: `${script}:${line}:${column}`,
  };
  const methods = Object.entries(answers).map(([name, answer]) => [name, () => answer] as const);
  // `Object.create` is typed as giving `any`.
  return Object.create(Object.fromEntries(methods)) as object;
}

/** Where the program's own formatter says that a frame is, if it says so in the usual form. It may throw. */
export function askFormatter(frame: Frame): Frame | undefined {
  const format = propertyOf(Error, "prepareStackTrace");
  if (typeof format !== "function") return undefined;
  const stack = unwatched((): unknown => Reflect.apply(format, Error, [new Error(), [siteAt(frame)]]));
  const answer = typeof stack === "string" ? parseFrame(stack.trimEnd().replace(/^[^]*\n/, "")) : undefined;
  return answer && isAbsolute(answer.file) ? answer : undefined;
}
