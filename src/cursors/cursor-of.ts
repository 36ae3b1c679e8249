import type { Guard } from "../contracts/guarded/guard.js";
import type { Twin } from "../contracts/guarded/twins.js";
import { checkCount, checkFunction, refusePromise } from "../protocol/options.js";
import type { Lookahead } from "./lookahead.js";

/** A guarded one-shot with the members that both cursors have, and then `own`. */
export function cursorOf<T>(twin: Twin, guard: Guard<T>, own: object): object {
  const reader = guard.reader as Lookahead<T>;
  const iterator = new twin.Iterator(guard as never) as Iterator<T>;

  const look = (k: number, then: (found: boolean) => unknown): unknown =>
    guard.inTurn(() => (checkCount("k", k), guard.until(() => reader.has(k), then)));

  /** The sync `hasNext`, spelled out: it runs once per item in a parser, where `look` costs three closures. */
  function has(k = 0): boolean {
    if (k !== 0) checkCount("k", k);
    guard.refuseClosed();
    let found;
    while ((found = reader.has(k)) === undefined) reader.source.pull();
    return found;
  }

  return Object.defineProperties(
    Object.assign(iterator, own, {
      hasNext: twin.async ? (k = 0) => look(k, Boolean) : has,
      peek: twin.async
        ? (k = 0) => look(k, (found) => (found ? reader.at(k) : undefined))
        : (k = 0) => (has(k) ? reader.at(k) : undefined),
      nextIf: (predicate: (item: T) => unknown) =>
        look(0, (found) => {
          checkFunction("predicate", predicate);
          const verdict = found && predicate(reader.at(0));
          const step = (passes: unknown): unknown =>
            passes
              ? guard.until(
                  () => guard.poll(),
                  (more) => guard.valueFor(more),
                )
              : undefined;
          return twin.async ? Promise.resolve(verdict).then(step) : step(refusePromise(verdict));
        }),
    }),
    { current: { get: () => reader.current }, position: { get: () => reader.position } },
  );
}
