import { hasMethod, isAsyncIterable, isIterable, isThenable } from "../shapes.js";
import { IterationError } from "./iteration-error.js";

/** The value cannot be iterated in the way the call needs. */
export class NotIterableError extends IterationError {
  readonly code = "NOT_ITERABLE" as const;

  constructor(value: unknown, label?: string) {
    super("NotIterableError", diagnose(value), label);
  }
}

function diagnose(value: unknown): string {
  if (isAsyncIterable(value)) {
    return "is async: use the Async twin of this call, such as replayAsync or assertAsyncReiterable.";
  }
  if (isIterable(value)) return "is not async: use the sync twin of this call, or toReiterableAsync(source).";
  if (isThenable(value)) return "is a promise, not an iterable: await it first.";
  if (typeof value === "function") return "is a function, not an iterable: call it first.";
  if (hasMethod(value, "next")) return "is a bare iterator, not an iterable: wrap it in replay(source).";
  return `is not iterable (got ${value === null ? "null" : typeof value}): pass a collection or an iterator.`;
}
