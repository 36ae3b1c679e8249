const COLLECTION_TAG = / (\w*Array|String|Set|Map|Headers|URLSearchParams|FormData)]/;

/**
 * Whether the value is one of the runtime's in-memory collections, from any realm. A subclass that brings
 * its own iterator method is not: it can drain or share a cursor like any other class.
 */
export function isBuiltInCollection(value: Iterable<unknown>): boolean {
  // DOM lists such as NodeList borrow the array's method.
  if (value[Symbol.iterator] === [][Symbol.iterator]) return true;
  if (!COLLECTION_TAG.test({}.toString.call(value))) return false;

  // The built-in prototype is the last one before `Object.prototype`.
  let builtIn = value;
  for (let above = parentOf(value); above && parentOf(above); above = parentOf(above)) builtIn = above;
  return builtIn !== value && builtIn[Symbol.iterator] === value[Symbol.iterator];
}

function parentOf(value: object): Iterable<unknown> | null {
  return Object.getPrototypeOf(value) as Iterable<unknown> | null;
}
