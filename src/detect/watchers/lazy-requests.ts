// To save time, a server such as @hono/node-server hands out a stand-in for `Request`. It reads Node's request
// directly, and refuses a second use without touching any stream. Its prototype is not exported, and its methods
// cannot be replaced. So the prototype is noticed as it is linked to `Request`'s, and each request gets its own.
import { types } from "node:util";
import { isObject, propertyOf } from "../../shapes.js";
import { hookGetter, hookMethod, methodOf, rejectOnThrow, type Method } from "../hooks.js";
import { deepTrace, type Trace } from "../places/trace.js";
import { report } from "../reporting/report.js";
import { isWatching, unwatched } from "../unwatched.js";
import { noteUsed } from "./web-streams.js";

const READS = ["arrayBuffer", "blob", "bytes", "formData", "json", "text"];

const firstReads = new WeakMap<object, Trace>();

function useBody<Result>(request: object, second: Trace, use: () => Result): Result {
  const first = firstReads.get(request);
  if (!first || !propertyOf(request, "bodyUsed")) return use();
  report({ kind: "Request or Response body", ending: "exhausted", itemsRead: 0, first, second });
  // A real `Request` behind the stand-in would be reported too.
  return unwatched(use);
}

function watchedRead(original: Method<object, Promise<unknown>>): Method<object> {
  return function hook(...args) {
    if (!isWatching()) return original.apply(this, args);
    const trace = deepTrace(hook);
    return rejectOnThrow(() => {
      const wasUsed = propertyOf(this, "bodyUsed");
      const result = useBody(this, trace, () => original.apply(this, args));
      if (!wasUsed) firstReads.set(this, trace);
      return result;
    });
  };
}

function watchedClone(original: Method<object>): Method<object> {
  return function hook(...args) {
    const clone = (): unknown => original.apply(this, args);
    return isWatching() ? useBody(this, deepTrace(hook), clone) : clone();
  };
}

function watchPrototype(prototype: object): void {
  const methods: PropertyDescriptorMap = {};
  for (const name of [...READS, "clone"]) {
    const original = methodOf<object, Promise<unknown>>(prototype, name);
    const value = original && (name === "clone" ? watchedClone(original) : watchedRead(original));
    if (value) methods[name] = { value, configurable: true, writable: true };
  }
  // A router asks each request for these before any handler has it.
  for (const key of ["method", "url"]) {
    hookGetter<object>(prototype, key, (request) => {
      const isNew = Reflect.getPrototypeOf(request) === prototype && !Object.hasOwn(request, "text");
      if (isNew && Object.isExtensible(request)) Object.defineProperties(request, methods);
    });
  }
  hookGetter<object>(prototype, "body", (request, stream) => {
    const first = firstReads.get(request);
    if (first && isObject(stream)) noteUsed(stream, first);
  });
}

function isLazyRequest(value: unknown): value is object {
  if (!isObject(value) || types.isProxy(value) || !Object.hasOwn(value, "bodyUsed")) return false;
  const hasGetter = Reflect.getOwnPropertyDescriptor(value, "method")?.get !== undefined;
  return hasGetter && Object.hasOwn(value, "text") && !Object.hasOwn(value, "constructor");
}

/** `objectClass` is the `Object` of a realm. */
export function watchLazyRequests(objectClass: object): void {
  hookMethod(objectClass, "setPrototypeOf", (original) => {
    // Like a built-in, a method has no `prototype`, which SES would warn of.
    const methods: { hook: Method<unknown> } = {
      hook(...args) {
        if (isLazyRequest(args[0])) watchPrototype(args[0]);
        return original.apply(this, args);
      },
    };
    return methods.hook;
  });
}
