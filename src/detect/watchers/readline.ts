import readline from "node:readline";
import { hookMethod } from "../hooks.js";
import { HistoryField } from "./iterator-history.js";
import { beginAsyncPass, watchLoopsOver } from "./iterators.js";

/** An interface gives every loop the same iterator. */
export function watchReadline(): void {
  // `readline/promises` and a file handle's `readLines()` inherit from this too.
  const shared = Reflect.getPrototypeOf(readline.Interface.prototype) ?? {};
  hookMethod<object, object>(shared, Symbol.asyncIterator, (original) => {
    return function hook(...args) {
      const iterator = original.apply(this, args);
      if (!HistoryField.of(iterator)) watchLoopsOver(iterator, "readline interface");
      beginAsyncPass(iterator, "readline interface", hook);
      return iterator;
    };
  });
}
