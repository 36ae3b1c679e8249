import * as library from "reiterable";
import { asyncSpy, spy } from "./spy.js";

function twin(name, async) {
  const key = async ? Symbol.asyncIterator : Symbol.iterator;
  return {
    name,
    async,
    key,
    /** `lib.once` is `once` or `onceAsync`. */
    lib: new Proxy({}, { get: (_, fn) => library[async ? `${String(fn)}Async` : fn] }),
    spy: async ? asyncSpy : spy,
    open: (iterable) => iterable[key](),
    dispose: (value) => value[async ? Symbol.asyncDispose : Symbol.dispose](),
    /** A real loop that stops with `break` after `count` items. */
    async loop(iterable, count = Infinity) {
      const items = [];
      if (async) {
        for await (const item of iterable) if (items.push(item) >= count) break;
      } else {
        for (const item of iterable) if (items.push(item) >= count) break;
      }
      return items;
    },
  };
}

export const SYNC = twin("sync", false);
export const ASYNC = twin("async", true);
/** A test awaits every call, so that one body serves both twins. */
export const TWINS = [SYNC, ASYNC];

/** What `action` throws or rejects with. */
export async function thrown(action) {
  try {
    await action();
  } catch (error) {
    return error;
  }
  throw new Error("Expected an error, and there was none.");
}

export const item = (value) => ({ done: false, value });
export const DONE = { done: true, value: undefined };
export const range = (length) => Array.from({ length }, (_, index) => index);
export { hasHelpers } from "./runtime.js";
export const tick = () => new Promise((resolve) => setImmediate(resolve));
