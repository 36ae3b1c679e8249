/** A value seen as a bag of properties. Every test here only looks: none calls into the value. */
export type Shape = Record<PropertyKey, unknown> | null | undefined;

export function hasMethod(value: unknown, key: PropertyKey): boolean {
  return typeof (value as Shape)?.[key] === "function";
}

export function isIterable(value: unknown): value is Iterable<unknown> {
  return hasMethod(value, Symbol.iterator);
}

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return hasMethod(value, Symbol.asyncIterator);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  // It runs per item, and the keyed load in `hasMethod` is slow once it has seen many kinds of value.
  return typeof value === "object" && typeof (value as Shape)?.then === "function";
}

/** What the value declares about itself: `"many"`, `"one"` or nothing. */
export function brandOf(value: unknown): unknown {
  return (value as Shape)?.["~passes"];
}
