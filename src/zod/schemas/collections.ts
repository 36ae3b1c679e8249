// The sources that are in memory, and so are checked during the parse.
import type { Caller } from "../../errors/caller.js";
import { notTextError } from "../../errors/misuse.js";
import { isBuiltInCollection } from "../../guards/is-built-in-collection.js";
import { defineHidden } from "../../iteration/wrapper-base.js";
import { brandOf, isIterable, isObject } from "../../shapes.js";
import type { Context } from "../internals.js";

export function isCollection(value: unknown): value is Iterable<unknown> {
  return isIterable(value) && brandOf(value) !== "one" && isBuiltInCollection(value);
}

export function toArray(collection: Iterable<unknown>): unknown[] {
  return Array.isArray(collection) ? collection : [...collection];
}

/** The items behind each wrapper that a schema has put around a collection. */
const wrapped = /* @__PURE__ */ new WeakMap<object, unknown[]>();

/** Lets `wrapper` stand for `items` in JSON, in length checks and in encoding, none of which then reads it. */
export function noteItems(wrapper: object, items: unknown[], caller: Caller): void {
  wrapped.set(wrapper, items);
  defineHidden(wrapper, {
    toJSON(key?: string): unknown[] {
      // As with any async wrapper, this is an HTTP client that was meant to stream it.
      if (key === "" && caller.isAsync) throw notTextError(caller);
      return [...items];
    },
  });
}

export function itemsBehind(wrapper: unknown): unknown[] | undefined {
  return isObject(wrapper) ? wrapped.get(wrapper) : undefined;
}

/** Gives one array for a collection throughout a parse, because zod notices a cycle by meeting an array again. */
export class Snapshots {
  readonly #byParse = new WeakMap<Context, WeakMap<object, unknown[]>>();

  of(collection: Iterable<unknown>, context: Context): unknown[] {
    if (Array.isArray(collection) || !isObject(collection)) return toArray(collection);
    const taken = this.#byParse.get(context) ?? new WeakMap<object, unknown[]>();
    const items = taken.get(collection) ?? [...collection];
    this.#byParse.set(context, taken.set(collection, items));
    return items;
  }
}

export function hasSameItems(before: readonly unknown[], after: readonly unknown[]): boolean {
  for (let index = 0; index < before.length; index++)
    if (!Object.is(before[index], after[index])) return false;
  return true;
}
