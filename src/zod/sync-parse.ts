import * as z from "zod/v4";
import { ignore } from "../ignore.js";
import type { Parsed, Payload } from "./internals.js";

/** The words by which zod 3 and zod 4 both say that a sync parse met an async schema. */
export const DURING_SYNC_PARSE = "during synchronous parse";

/** The result of a parse that may not be a promise. A classic transform hands one up without complaint. */
export function refusePromise(parsed: Parsed): Payload {
  if ("issues" in parsed) return parsed;
  // Nobody will wait for it, so its rejection would end the process.
  parsed.catch(ignore);
  throw new z.core.$ZodAsyncError();
}

/**
 * Throws an error from a sync parse, or a `TypeError` with `message` if the cause is an async schema.
 * It goes by the text, because the schema may come from another copy of zod than the one imported here.
 */
export function throwExplained(error: unknown, message: string): never {
  const isAsyncSchema = error instanceof Error && error.message.includes(DURING_SYNC_PARSE);
  throw isAsyncSchema ? new TypeError(message, { cause: error }) : error;
}
