import { SPENT } from "../../protocol/spent.js";
import type { Guard } from "./guard.js";

interface Iterating {
  next(value?: unknown): unknown;
  return(value?: unknown): unknown;
}

/** The symbol behind `using`, or the stand-in that compilers use where the runtime lacks it. */
export function disposeKey(async: boolean): symbol {
  const name = async ? "asyncDispose" : "dispose";
  return Symbol[name] ?? Symbol.for(`Symbol.${name}`);
}

/**
 * Makes a guarded class inherit from the runtime's iterator prototype. It runs at the first construction
 * and not at import, which keeps the module free of side effects and picks up a polyfill loaded later.
 */
export function linkPrototype<Self extends Iterating>(
  prototype: Self,
  generator: { prototype: unknown },
  async: boolean,
  guardOf: (self: Self) => Guard<unknown>,
): void {
  const runtime = Object.getPrototypeOf(Object.getPrototypeOf(generator.prototype)) as object;
  const define = (key: PropertyKey, value: (this: Self, ...args: unknown[]) => unknown): unknown =>
    Object.defineProperty(prototype, key, { value, writable: true, configurable: true });

  Object.setPrototypeOf(prototype, runtime);
  define(SPENT, function () {
    return guardOf(this).spent();
  });
  define(disposeKey(async), function () {
    const closing = this.return();
    return async ? (closing as Promise<unknown>).then(() => {}) : undefined;
  });

  // A helper never calls [Symbol.iterator](), so each is wrapped to announce its traversal.
  for (const name of Object.getOwnPropertyNames(runtime)) {
    const helper: unknown = Reflect.get(runtime, name);
    if (name === "constructor" || typeof helper !== "function") continue;
    define(name, function (...args) {
      const check = guardOf(this).beginChain();
      const view = { next: () => (check(), this.next()), return: () => this.return() };
      return Reflect.apply(helper, view, args);
    });
  }
}
