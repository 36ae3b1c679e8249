import { types } from "node:util";
import { hookMethod, type Method } from "../hooks.js";
import { Pass } from "../passes.js";
import { deepTrace, TraceRation, type Hook, type Trace } from "../places/trace.js";
import type { SourceKind } from "../reporting/finding.js";
import { isWatching } from "../unwatched.js";
import { HistoryField, IteratorHistory } from "./iterator-history.js";
import { watchReads, watchStops } from "./iterator-steps.js";

/** A hand-written iterator, such as this library's, has no kind: it may give more items after it is done. */
function kindOf(iterator: object): SourceKind | undefined {
  const tag: unknown = Reflect.get(iterator, Symbol.toStringTag);
  if (tag === "Generator") return "generator";
  if (tag === "AsyncGenerator") return "async generator";
  if (tag === "Iterator Helper") return "iterator helper chain";
  return typeof tag === "string" && tag.endsWith(" Iterator") ? "iterator" : undefined;
}

function startWatching(iterator: object, kind: SourceKind, methods: object): IteratorHistory {
  const history = new IteratorHistory(kind, methods);
  HistoryField.attach(iterator, history);
  watchStops(iterator, history);
  return history;
}

function startWatchingBuiltIn(value: unknown): IteratorHistory | undefined {
  // Looking at a proxy would run the program's traps.
  if (typeof value !== "object" || value === null || types.isProxy(value)) return undefined;
  const kind = kindOf(value);
  if (!kind || !Object.isExtensible(value) || Object.hasOwn(value, "next")) return undefined;
  return startWatching(value, kind, Reflect.getPrototypeOf(value) ?? {});
}

function beginPass(iterator: object, history: IteratorHistory, trace: Trace): Pass {
  const pass = (history.newestPass = new Pass(history, trace));
  watchReads(iterator, history, pass);
  return pass;
}

/** Begins a pass over one of the async iterators that Node writes by hand, whose methods are its own properties. */
export function beginAsyncPass(iterator: object, kind: SourceKind, hook: Hook): void {
  if (!isWatching() || !Object.isExtensible(iterator)) return;
  const history = HistoryField.of(iterator) ?? startWatching(iterator, kind, { ...iterator });
  beginPass(iterator, history, deepTrace(hook));
}

/** Such an iterator has a `Symbol.asyncIterator` of its own too, which each loop over it calls. */
export function watchLoopsOver(iterator: object, kind: SourceKind): void {
  hookMethod<object>(iterator, Symbol.asyncIterator, (original) => {
    return function hook(...args) {
      if (this === iterator) beginAsyncPass(iterator, kind, hook);
      return original.apply(this, args);
    };
  });
}

function hookPassStart(prototype: object, key: PropertyKey, ration: TraceRation): void {
  hookMethod<object>(prototype, key, (original) => {
    // Like a built-in, a method has no `prototype`, which SES would warn of.
    const methods: { hook: Method<object> } = {
      hook(...args) {
        const history = isWatching() ? (HistoryField.of(this) ?? startWatchingBuiltIn(this)) : undefined;
        if (history) {
          const mayBeSecond = history.spentBy ?? history.unseenResults;
          const pass = beginPass(
            this,
            history,
            mayBeSecond ? deepTrace(methods.hook) : ration.trace(methods.hook),
          );
          // Taking batch after batch from an iterator that cannot be closed ends with an empty batch.
          pass.leavesRest = key === "take" && !("return" in this);
        }
        return original.apply(this, args);
      },
    };
    return methods.hook;
  });
}

/**
 * Hooks the prototypes that all the iterators of one realm inherit from. A loop over an iterator asks them
 * for an iterator, and a loop over a collection does not. A helper such as `map` does not ask, so each helper
 * is hooked as well.
 */
export function watchIterators(iteratorPrototype: object, asyncIteratorPrototype: object): void {
  // Each realm has its own, so that a compiler in a test runner does not use up that of the tests.
  const ration = new TraceRation();
  hookPassStart(iteratorPrototype, Symbol.iterator, ration);
  hookPassStart(asyncIteratorPrototype, Symbol.asyncIterator, ration);
  for (const name of Object.getOwnPropertyNames(iteratorPrototype)) {
    if (name !== "constructor") hookPassStart(iteratorPrototype, name, ration);
  }
}
