import { isThenable } from "./shapes.js";

/** The option that every wrapper takes. */
export interface LabelOptions {
  /** Names the source in errors. */
  readonly label?: string | undefined;
}

/** The options of a wrapper that buffers. */
export interface LimitOptions extends LabelOptions {
  /** The most items to buffer before `BUFFER_LIMIT`. Defaults to 10,000,000; `Infinity` lifts it. */
  readonly limit?: number | undefined;
}

/** Returns `value` if it is a whole number from 0 up, or `Infinity`. */
export function checkCount(name: string, value: number): number {
  if (value >= 0 && Math.floor(value) === value) return value;
  throw new RangeError(`${name} must be a whole number, 0 or more.`);
}

export function limitOf({ limit = 10_000_000 }: LimitOptions): number {
  return checkCount("limit", limit);
}

export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== "function") throw new TypeError(`${name} must be a function.`);
}

export function checkChoice(name: string, value: string, choices: readonly string[]): void {
  if (!choices.includes(value)) throw new RangeError(`${name} must be "${choices.join('" or "')}".`);
}

/** Returns a sync predicate's verdict. A promise is truthy, so it would pass every item. */
export function refusePromise(verdict: unknown): unknown {
  if (isThenable(verdict)) throw new TypeError("The predicate is async: use the Async twin.");
  return verdict;
}
