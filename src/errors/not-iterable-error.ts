import { hasMethod, isAsyncIterable, isIterable, isThenable, propertyOf } from "../shapes.js";
import { isStream } from "../stream-shapes.js";
import { asyncNameOf, callerOf, type Subject } from "./caller.js";
import { IterationError } from "./iteration-error.js";

/** What is wrong with a value, where looking at it does not show that. */
export type Defect = "async-results" | "no-iterator";

/** The value cannot be iterated in the way the call needs. */
export class NotIterableError extends IterationError {
  readonly code = "NOT_ITERABLE" as const;

  constructor(value: unknown, subject?: Subject, defect?: Defect) {
    super("NotIterableError", explain(value, subject, defect), subject);
  }
}

function explain(value: unknown, subject: Subject, defect: Defect | undefined): string {
  const caller = callerOf(subject);
  const useAsync = caller ? `Use ${asyncNameOf(caller)}() instead.` : "Read it with for await.";

  if (defect === "async-results") return `is an async iterator: its next() returns promises. ${useAsync}`;
  if (defect === "no-iterator")
    return "is not iterable: its iterator method must return an object with next().";
  if (isAsyncIterable(value)) return `is an async iterable. ${useAsync}`;
  if (isIterable(value)) return "is a sync iterable. Make it async with toReiterableAsync(source).";
  if (isThenable(value)) return "is a promise: await it, and pass the result.";
  if (typeof value === "function") return "is a function: call it, and pass the result.";
  if (isStream(value) && !caller?.isAsync) return `is a stream. ${useAsync}`;
  const body = bodyOf(value);
  if (body) return `holds a stream, and is not one: pass ${body}.${caller?.isAsync ? "" : ` ${useAsync}`}`;
  return `is not iterable (got ${value === null ? "null" : typeof value}). Pass an iterable, such as an array or a Set.`;
}

/** The code that gets the stream out of a `Response`, a `Request` or a `Blob`. */
function bodyOf(value: unknown): string | undefined {
  if (!hasMethod(value, "arrayBuffer")) return undefined;
  if (hasMethod(value, "stream")) return "blob.stream()";
  return propertyOf(value, "method") ? "request.body" : "response.body";
}
