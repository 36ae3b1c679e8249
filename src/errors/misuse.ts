// Mistakes in a call itself. They get JavaScript's own TypeError and RangeError.
import { hasMethod, isThenable } from "../shapes.js";
import type { AsyncOptions } from "../types/options.js";
import { asyncNameOf, nameOf, type Caller } from "./caller.js";

function mustBe({ name }: Caller, argument: string, wanted: string): string {
  return `${name}(): ${argument} must be ${wanted}.`;
}

/** Returns `value` if it is a whole number from 0 up, or `Infinity`. */
export function checkCount(caller: Caller, argument: string, value: number): number {
  if (value === Infinity || (Number.isInteger(value) && value >= 0)) return value;
  throw new RangeError(mustBe(caller, argument, "a whole number, 0 or more, or Infinity"));
}

export function checkFiniteCount(caller: Caller, argument: string, value: number): number {
  if (Number.isInteger(value) && value >= 0) return value;
  throw new RangeError(mustBe(caller, argument, "a whole number, 0 or more"));
}

export function checkFunction(caller: Caller, argument: string, value: unknown): void {
  if (typeof value !== "function") throw new TypeError(mustBe(caller, argument, "a function"));
}

export function checkChoice(
  caller: Caller,
  argument: string,
  value: string,
  choices: readonly string[],
): void {
  if (!choices.includes(value)) throw new RangeError(mustBe(caller, argument, `"${choices.join('" or "')}"`));
}

export function checkAsyncOptions(caller: Caller, { signal, closeTimeout }: AsyncOptions = {}): void {
  if (closeTimeout !== undefined) checkCount(caller, "closeTimeout", closeTimeout);
  if (signal === undefined || signal === null || hasMethod(signal, "addEventListener")) return;
  throw new TypeError(mustBe(caller, "signal", "an AbortSignal, such as an AbortController's `signal`"));
}

/** Whether a sync predicate passed an item. A promise is refused, because it would pass every item. */
export function checkVerdict(caller: Caller, verdict: unknown): boolean {
  if (typeof verdict === "boolean") return verdict;
  if (!isThenable(verdict)) return Boolean(verdict);
  throw new TypeError(
    `${caller.name}() got a promise from its predicate. Use ${asyncNameOf(caller)}() instead.`,
  );
}

export function badResultError(caller: Caller): TypeError {
  return new TypeError(`${nameOf(caller)} is a broken iterator: its next() must return an object.`);
}

export function collectionError(caller: Caller): TypeError {
  return new TypeError(
    `${nameOf(caller)} is a collection, which reading does not use up. Use for...of instead.`,
  );
}

/** An HTTP client that does not know async iterables shows itself by turning one into text. */
export function notTextError(caller: Caller): TypeError {
  return new TypeError(
    `${caller.label ?? `The result of ${caller.name}()`} is an async iterable, and cannot be turned into text or JSON. ` +
      "To send it, pass toStream(source) to fetch, or toNodeStream(source) from reiterable/node to axios and node-fetch.",
  );
}
