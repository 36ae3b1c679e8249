import { EmptyError } from "../protocol/errors/empty-error.js";
import type { AsyncInput, Input } from "../protocol/open.js";
import type { LabelOptions } from "../protocol/options.js";
import { once, onceAsync } from "./once.js";

/**
 * The first item. It then closes the source, and throws `EMPTY` if there is none.
 * To look at the first item and keep it, use `peekable`.
 *
 * @example
 * ```ts
 * import { first } from "reiterable";
 *
 * console.log(first(new Set(["a", "b"]))); // => a
 * ```
 */
export function first<T>(source: Input<T>, { label }: LabelOptions = {}): T {
  for (const item of once(source, { label, trace: false })) return item;
  throw new EmptyError(label);
}

/**
 * {@link first} for async sources and streams.
 *
 * @example
 * ```ts
 * import { firstAsync } from "reiterable";
 *
 * console.log(await firstAsync([Promise.resolve("a")])); // => a
 * ```
 */
export async function firstAsync<T>(source: AsyncInput<T>, { label }: LabelOptions = {}): Promise<T> {
  for await (const item of onceAsync<T>(source, { label, trace: false })) return item;
  throw new EmptyError(label);
}
