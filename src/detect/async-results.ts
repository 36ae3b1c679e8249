// A handler on a promise would hide an unhandled rejection, and a derived promise would settle a tick later.
// So the result of an async read is looked at only when its source is used again, and only once it has settled.
import { inspect } from "node:util";

export interface Step {
  done?: boolean | undefined;
}

export interface AsyncResult {
  promise: Promise<Step>;
  /** The pass, if this is one of its reads. */
  reader: object | undefined;
  onResult: (value: Step) => void;
  onError: () => void;
}

const STATE_ONLY = { depth: 0, colors: false, customInspect: false, showProxy: true, maxStringLength: 0 };

/** Only Node's inspector can tell this without handling the promise. */
function stateOf(promise: Promise<unknown>): string {
  try {
    return /^[^{]*\{\s*<(pending|rejected)>/.exec(inspect(promise, STATE_ONLY))?.[1] ?? "fulfilled";
  } catch {
    // It runs the getters of an error, and the result of a read is none.
    return "rejected";
  }
}

/** Hands over the results that have settled, in order and in the next microtasks, and takes them off the list. */
export function deliverSettled(results: AsyncResult[]): void {
  for (let [result] = results; result; [result] = results) {
    const { promise, onResult, onError } = result;
    const state = stateOf(promise);
    if (state === "pending") return;
    results.shift();
    if (state === "rejected") void Promise.resolve().then(onError);
    else void promise.then(onResult);
  }
}
