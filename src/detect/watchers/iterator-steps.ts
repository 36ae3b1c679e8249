// One iterator is watched through `next`, `return` and `throw` properties of its own. They are plain values, so a
// test can spy on them. The iterators that no program loops over directly, such as an array's, keep their speed.
import { propertyOf } from "../../shapes.js";
import type { Step } from "../async-results.js";
import { methodOf, rejectOnThrow, type Method } from "../hooks.js";
import type { Call, Pass } from "../passes.js";
import { isAsync } from "../reporting/finding.js";
import { HistoryField, type IteratorHistory } from "./iterator-history.js";

/** It stands for the methods of both sync and async iterators. */
type StepMethod = Method<unknown, Step & Promise<Step>>;

function step(pass: Pass, call: Call, original: StepMethod, iterator: unknown, args: unknown[]): unknown {
  if (isAsync(pass.history.kind)) return stepAsync(pass, call, original, iterator, args);
  if (call === "next") pass.beforeRead();
  let result: Step | undefined;
  // With `catch`, Node would print this file as the origin of an uncaught error.
  try {
    return (result = original.apply(iterator, args));
  } finally {
    if (result) pass.record(call, result);
    else pass.cutShort("failed");
  }
}

function stepAsync(
  pass: Pass,
  call: Call,
  original: StepMethod,
  iterator: unknown,
  args: unknown[],
): unknown {
  return rejectOnThrow(() => {
    if (call === "next") pass.beforeRead();
    return pass.observe(original.apply(iterator, args), call);
  });
}

/** A method for calls that do not come with their pass: `next()` by hand, and every `return()` and `throw()`. */
function makeSharedMethod(call: Call, fallback: StepMethod): Method<unknown> {
  function shared(this: unknown, ...args: unknown[]): unknown {
    const history = HistoryField.of(this);
    const pass = call === "next" ? history?.newestPass : (history?.lastReader ?? history?.newestPass);
    if (!history || !pass) return fallback.apply(this, args);
    if (call === "next") pass.readsByHand++;
    return step(pass, call, methodOf(history.methods, call) ?? fallback, this, args);
  }
  return Object.defineProperties(shared, { name: { value: call }, length: { value: fallback.length } });
}

/** Iterators of one kind share these. */
const sharedMethods = new WeakMap<StepMethod, Method<unknown>>();

function sharedMethod(call: Call, original: StepMethod): Method<unknown> {
  let method = sharedMethods.get(original);
  if (!method) sharedMethods.set(original, (method = makeSharedMethod(call, original)));
  return method;
}

/** A property that the iterator did not have is not enumerable. */
function install(iterator: object, call: Call, value: unknown): void {
  Reflect.defineProperty(iterator, call, { value, configurable: true, writable: true });
}

/** Watches `return` and `throw`, unless the program has given the iterator its own. */
export function watchStops(iterator: object, { methods }: IteratorHistory): void {
  for (const call of ["return", "throw"] as const) {
    const original: StepMethod | undefined = methodOf(methods, call);
    if (original && propertyOf(iterator, call) === original)
      install(iterator, call, sharedMethod(call, original));
  }
}

/** A loop looks `next` up once, just after it begins. So until its first read, `next` is one that knows the pass. */
export function watchReads(iterator: { next?: unknown }, history: IteratorHistory, pass: Pass): void {
  const original: StepMethod | undefined = methodOf(history.methods, "next");
  if (!original) return;
  if (iterator.next !== original && iterator.next !== history.installedNext) {
    // The program has set its own. Had there been no property to set, it would have made an enumerable one.
    Reflect.defineProperty(iterator, "next", { enumerable: true });
    return;
  }
  let hasRead = false;
  function next(this: unknown, ...args: unknown[]): unknown {
    if (!hasRead) {
      hasRead = true;
      if (iterator.next === next)
        install(iterator, "next", (history.installedNext = sharedMethod("next", original!)));
    }
    return step(pass, "next", original!, this, args);
  }
  install(iterator, "next", (history.installedNext = next));
}
