const CLONED_TAG =
  /^\[object (Object|\w*Array|ArrayBuffer|DataView|Map|Set|Date|RegExp|Error|Boolean|Number|String|BigInt)]$/;

/**
 * Throws if `value` holds an object such as a `Blob`, a `URL` or `Headers`, whose whole state is hidden.
 * `v8.serialize` would write it as `{}` without a word.
 */
export function refuseOpaque(value: unknown): void {
  const seen = new Set([value]);
  for (const part of seen) {
    if (typeof part !== "object" || part === null || ArrayBuffer.isView(part)) continue;
    const inner: unknown[] = Object.values(part);
    const tag = Object.prototype.toString.call(part);
    if (inner.length === 0 && !CLONED_TAG.test(tag)) throw new TypeError(`${tag} could not be cloned.`);

    for (const each of part instanceof Map || part instanceof Set ? (part as Iterable<unknown>) : inner) {
      if (typeof each === "object") seen.add(each);
    }
  }
}
