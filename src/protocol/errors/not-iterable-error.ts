import { isAsyncIterable, isIterable, isThenable } from "../shapes.js";
import { IterationError } from "./iteration-error.js";

/** The value cannot be iterated in the way the call needs. */
export class NotIterableError extends IterationError {
  readonly code = "NOT_ITERABLE" as const;

  constructor(value: unknown, label?: string) {
    super("NotIterableError", diagnose(value), label);
  }
}

function diagnose(value: unknown): string {
  if (isAsyncIterable(value)) return "is async: use the Async twin.";
  if (isIterable(value)) return "is not async: use toReiterableAsync(source).";
  if (isThenable(value)) return "is a promise: await it.";
  if (typeof value === "function") return "is a function: call it.";
  return `is not iterable (got ${value === null ? value : typeof value}): pass an iterable.`;
}
