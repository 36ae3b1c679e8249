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
    const found = guard.poll();
    let done = false;
    let value;
    if (found === true) value = guard.takeItem();
    else if (found === undefined && (value = guard.reader.step(argument)) !== undefined) guard.itemsRead++;
    else if ((done = !guard.settle(found))) value = guard.finish();
    else value = guard.takeItem();
    // One literal for every path lets the compiler leave it out of an inlined loop.
    return { value, done } as IteratorResult<T, unknown>;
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
