import { syncBuiltinESMExports } from "node:module";
import vm from "node:vm";
import { hookMethod } from "../hooks.js";
import { noteSandbox } from "../reporting/running-test.js";
import { DETECTOR } from "../unwatched.js";
import { watchIterators } from "./iterators.js";
import { watchLazyRequests } from "./lazy-requests.js";

type Realm = [global: object, Object: object, iteratorPrototype: object, asyncIteratorPrototype: object];

// It names no global, because a sandbox may have replaced any of them.
const FIND_REALM = `[
  this,
  {}.constructor,
  ...[function* () {}, async function* () {}].map(({ prototype }) => {
    const { getPrototypeOf } = {}.constructor;
    return getPrototypeOf(getPrototypeOf(prototype));
  }),
]`;

function watchRealm(detector: object, evaluate: (code: string) => unknown): object {
  // FIND_REALM evaluates to these four.
  const [global, objectClass, iteratorPrototype, asyncIteratorPrototype] = evaluate(FIND_REALM) as Realm;
  if (DETECTOR in global) return global;
  Reflect.defineProperty(global, DETECTOR, { value: detector, configurable: true });
  watchIterators(iteratorPrototype, asyncIteratorPrototype);
  watchLazyRequests(objectClass);
  return global;
}

/** Watches this realm and each `vm` context, such as the sandbox of a Jest test, and makes `detector` known there. */
export function watchRealms(detector: object): void {
  watchRealm(detector, (code) => vm.runInThisContext(code));
  hookMethod<unknown, vm.Context>(vm, "createContext", (original) => {
    return function (...args) {
      const context = original.apply(this, args);
      noteSandbox(watchRealm(detector, (code) => vm.runInContext(code, context)));
      return context;
    };
  });
  syncBuiltinESMExports();
}
