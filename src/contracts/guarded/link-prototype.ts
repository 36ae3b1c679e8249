import { ignore } from "../../protocol/ignore.js";
import type { Shape } from "../../protocol/shapes.js";
import { SPENT } from "../../protocol/spent.js";
import type { Guard } from "./guard.js";

interface Iterating {
  next(value?: unknown): unknown;
  return(value?: unknown): unknown;
}

/** The result of `return(value)`: the source's own return value if closing it gave one. */
export function closeResult(answer: unknown, value: unknown): IteratorReturnResult<unknown> {
  return { value: (answer as Shape)?.done ? (answer as Shape)!.value : value, done: true };
}

export function iteratorKey(async: boolean): symbol {
  return async ? Symbol.asyncIterator : Symbol.iterator;
}

/** The symbol behind `using`, or the stand-in that compilers use where the runtime lacks it. */
export function disposeKey(async: boolean): symbol {
  const name = async ? "asyncDispose" : "dispose";
  return Symbol[name] ?? Symbol.for(`Symbol.${name}`);
}

/** What `using` gets from a close: nothing, or a promise of nothing. */
export function disposal(async: boolean, closing: unknown): Promise<void> | undefined {
  return async ? (closing as Promise<unknown>).then(ignore) : undefined;
}

/**
 * Gives a guarded class the members that both twins have, and the runtime's iterator prototype as its parent.
 * It runs at the first construction and not at import, which keeps the module free of side effects and picks
 * up a polyfill that is loaded later.
 */
export function linkPrototype<Self extends Iterating>(
  prototype: Self,
  generator: { prototype: unknown },
  async: boolean,
  guardOf: (self: Self) => Guard<unknown>,
): void {
  const runtime = Object.getPrototypeOf(Object.getPrototypeOf(generator.prototype)) as NonNullable<Shape>;
  const define = (key: PropertyKey, value: "one" | ((this: Self, ...args: unknown[]) => unknown)): unknown =>
    Object.defineProperty(prototype, key, { value, writable: true, configurable: true });

  Object.setPrototypeOf(prototype, runtime);
  define("~passes", "one");
  define(iteratorKey(async), function () {
    guardOf(this).begin();
    return this;
  });
  define(SPENT, function () {
    return guardOf(this).spent();
  });
  define(disposeKey(async), function () {
    return disposal(async, this.return());
  });

  // A helper never calls [Symbol.iterator](), so each is wrapped to announce its traversal.
  for (const name of Object.getOwnPropertyNames(runtime)) {
    const helper = runtime[name];
    if (name === "constructor" || typeof helper !== "function") continue;
    define(name, function (...args) {
      const check = guardOf(this).beginChain();
      return helper.apply({ next: () => (check(), this.next()), return: () => this.return() }, args);
    });
  }
}
