import { closeResult } from "./close-result.js";
import type { Guard } from "./guard.js";
import { linkPrototype } from "./link-prototype.js";

let linked = false;

/** The sync face of a `Guard`. Its state is private, so logging it shows no item. */
export class GuardedIterator<T> {
  readonly #guard: Guard<T>;

  constructor(guard: Guard<T>) {
    this.#guard = guard;
    if (!linked) {
      linked = true;
      linkPrototype<GuardedIterator<unknown>>(
        GuardedIterator.prototype,
        function* () {},
        false,
        (self) => self.#guard,
      );
    }
  }

  get "~passes"(): "one" {
    return "one";
  }

  [Symbol.iterator](): this {
    this.#guard.begin(false);
    return this;
  }

  next(value?: unknown): IteratorResult<T, unknown> {
    const guard = this.#guard;
    let found;
    while ((found = guard.poll()) === undefined) void guard.reader.pull(value);
    return guard.result(found);
  }

  return(value?: unknown): IteratorResult<T, unknown> {
    try {
      return closeResult(this.#guard.close(value), value);
    } finally {
      this.#guard.release();
    }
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
