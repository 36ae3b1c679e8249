// Questions about a value of unknown type. Each only looks: none calls into the value.

/** Any value but null and undefined can be asked for a property. */
function asRecord(value: unknown): Record<PropertyKey, unknown> | null | undefined {
  return value as Record<PropertyKey, unknown> | null | undefined;
}

/** This is slow once it has seen many keys, so the questions that every guard asks name their own. */
export function propertyOf(value: unknown, key: PropertyKey): unknown {
  return asRecord(value)?.[key];
}

export function hasMethod(value: unknown, key: PropertyKey): boolean {
  return typeof propertyOf(value, key) === "function";
}

export function isObject(value: unknown): value is object {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}

export function isIterable<T = unknown>(value: unknown): value is Iterable<T> {
  return typeof asRecord(value)?.[Symbol.iterator] === "function";
}

export function isAsyncIterable<T = unknown>(value: unknown): value is AsyncIterable<T> {
  return hasMethod(value, Symbol.asyncIterator);
}

export function isThenable<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  // This runs per item, and the keyed load in `hasMethod` is slow once it has seen many kinds of value.
  return typeof value === "object" && value !== null && "then" in value && typeof value.then === "function";
}

/** What the value declares about itself. */
export function brandOf(value: unknown): "many" | "one" | undefined {
  const brand = asRecord(value)?.["~passes"];
  return brand === "many" || brand === "one" ? brand : undefined;
}
