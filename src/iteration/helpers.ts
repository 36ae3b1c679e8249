import { hasMethod } from "../shapes.js";
import type { Frame } from "./trace.js";

type Step = IteratorResult<unknown, unknown> | Promise<IteratorResult<unknown, unknown>>;

/** What a guarded one-shot does for its iterator helpers. */
export interface HelperHost {
  next(): Step;
  return(): Step;
  /** Counts a traversal, and returns the check to run before each of its reads. */
  startChain(entry: Frame): () => void;
  /** Guards the iterator that a lazy helper returned. */
  guardChain<Chain>(chain: Chain): Chain | Iterable<unknown> | AsyncIterable<unknown>;
}

type Helper = (this: unknown, ...args: unknown[]) => unknown;

function isHelper(member: unknown): member is Helper {
  return typeof member === "function";
}

/**
 * An object to inherit from in place of the runtime's iterator prototype, with a guarded form of each of its
 * helpers. It is a proxy so that it also has the helpers that a polyfill adds later.
 */
export function withGuardedHelpers(generatorFunction: { prototype: unknown }): object {
  // Two steps above a generator function's prototype is the one that all iterators of its kind share.
  const runtime = Object.getPrototypeOf(Object.getPrototypeOf(generatorFunction.prototype)) as object;
  const guarded = new WeakMap<Helper, ReturnType<typeof guard>>();
  const heir = {};
  Object.setPrototypeOf(heir, runtime);

  return new Proxy(heir, {
    get(target, key, receiver): unknown {
      const member: unknown = Reflect.get(target, key, receiver);
      if (typeof key !== "string" || !Object.hasOwn(runtime, key) || !isHelper(member)) return member;
      if (!guarded.has(member)) guarded.set(member, guard(member));
      return guarded.get(member);
    },
  });
}

/** A helper never asks for an iterator, so its guarded form has to announce the traversal. */
function guard(helper: Helper): (this: HelperHost, ...args: unknown[]) => unknown {
  return function guardedHelper(this: HelperHost, ...args: unknown[]): unknown {
    const checkTurn = this.startChain(guardedHelper);
    let hasRead = false;
    const next = (): Step => {
      hasRead = true;
      checkTurn();
      return this.next();
    };
    const result = helper.apply({ next, return: () => this.return() }, args);
    // A helper that returns before it reads is lazy. Any other returns a value of the user's.
    return !hasRead && hasMethod(result, "next") ? this.guardChain(result) : result;
  };
}
