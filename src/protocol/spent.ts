import type { Usage } from "./errors/consumed-error.js";
import type { Shape } from "./shapes.js";
import { isStream, streamEnding } from "./streams.js";

/** The method by which this library's own one-shots say that they are spent. It returns a `Usage` if so. */
export const SPENT: symbol = /* @__PURE__ */ Symbol.for("reiterable.spent");

let shared: WeakMap<object, Usage> | undefined;

/** Kept on the global object, so that the ESM and CJS copies write to one record. */
function record(): WeakMap<object, Usage> {
  if (!shared) {
    shared = ((globalThis as Shape)![SPENT] as typeof shared) ?? new WeakMap();
    Reflect.defineProperty(globalThis, SPENT, { value: shared });
  }
  return shared;
}

export function remember(source: object, usage: Usage): void {
  record().set(source, usage);
}

/** The earlier use that stops `source` from being wrapped, if one is known. */
export function findSpent(source: unknown): Usage | undefined {
  const recorded = record().get(source as object);
  const ask = (source as Shape)?.[SPENT] as (() => Usage | undefined) | undefined;
  // Our own one-shots know better than the record, since a cursor can be revived.
  if (ask) return ask.call(source) ?? (recorded?.state === "in-use" ? recorded : undefined);
  if (recorded) return recorded;

  const state = isStream(source) && streamEnding(source);
  return state ? { state, itemsRead: 0 } : undefined;
}
