import type { Shape } from "../../protocol/shapes.js";

/** The result of `return(value)`: the source's own return value if closing it gave one. */
export function closeResult(answer: unknown, value: unknown): IteratorReturnResult<unknown> {
  const result = answer as Shape;
  return { done: true, value: result?.done ? result.value : value };
}
