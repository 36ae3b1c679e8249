import { checkFunction, type LabelOptions } from "../protocol/options.js";
import { isReiterable } from "./guards/is-reiterable.js";
import { once } from "./once.js";
import type { Consumed } from "./types/consumed.js";

/**
 * Runs `fn` on each item, and tells the compiler that the iterator is used up: a later loop or spread over
 * the same variable does not compile. A collection is refused, since reading does not use it up.
 *
 * @example
 * ```ts
 * import { consume } from "reiterable";
 *
 * const names = new Set(["ada"]).values();
 * consume(names, (name) => console.log(name)); // => ada
 * // @ts-expect-error: names is Consumed
 * const again = [...names];
 * ```
 */
export function consume<I extends Iterator<unknown> & { readonly "~passes"?: "one" }>(
  iterator: I,
  fn: (item: I extends Iterator<infer T> ? T : never, index: number) => void,
  { label }: LabelOptions = {},
): asserts iterator is I & Consumed {
  checkFunction("fn", fn);
  if (isReiterable(iterator as unknown)) {
    throw new TypeError("The source is a collection: use for...of.");
  }
  let index = 0;
  for (const item of once(iterator, { label, trace: false })) fn(item as never, index++);
}
