import type { SyncSource } from "../../protocol/sync-source.js";
import type { Guard } from "./guard.js";
import { closeResult, linkPrototype } from "./link-prototype.js";

/** The sync face of a `Guard`. Its state is private, so logging it shows no item. */
export class GuardedIterator<T> {
  readonly #guard: Guard<T>;

  constructor(guard: Guard<T>) {
    this.#guard = guard;
    if (!("~passes" in this)) {
      linkPrototype<GuardedIterator<unknown>>(
        GuardedIterator.prototype,
        function* () {},
        false,
        (self) => self.#guard,
      );
    }
  }

  next(argument?: unknown): IteratorResult<T, unknown> {
    const guard = this.#guard;
    const { reader } = guard;
    let found;
    let value;
    while (
      (found = guard.poll()) === undefined &&
      (value = (reader.source as SyncSource<unknown>).pull(argument, reader)) === undefined
    );
    if (found === undefined) guard.itemsRead++;
    else value = guard.valueFor(found);
    // One literal for every path lets the compiler leave it out of an inlined loop.
    return { done: found === false, value } as IteratorResult<T, unknown>;
  }

  return(value?: unknown): IteratorResult<T, unknown> {
    return closeResult(this.#guard.close(value), value);
  }

  throw(error?: unknown): IteratorResult<T, unknown> {
    const guard = this.#guard;
    if (guard.takesThrow()) {
      guard.reader.source.throwNext();
      return this.next(error);
    }
    this.return();
    throw error;
  }
}
