import { closeResult } from "./close-result.js";
import type { Guard } from "./guard.js";
import { linkPrototype } from "./link-prototype.js";
import { Turns } from "./turns.js";

let linked = false;

/** The async face of a `Guard`. Its state is private, so logging it shows no item. */
export class AsyncGuardedIterator<T> {
  readonly #guard: Guard<T>;
  readonly #turns: Turns<T>;

  constructor(guard: Guard<T>, turns: Turns<T> = new Turns(guard)) {
    this.#guard = guard;
    this.#turns = turns;
    if (!linked) {
      linked = true;
      linkPrototype<AsyncGuardedIterator<unknown>>(
        AsyncGuardedIterator.prototype,
        async function* () {},
        true,
        (self) => self.#guard,
      );
    }
  }

  get "~passes"(): "one" {
    return "one";
  }

  [Symbol.asyncIterator](): this {
    this.#guard.begin(false);
    return this;
  }

  next(value?: unknown): Promise<IteratorResult<T, unknown>> {
    return this.#turns.next(value);
  }

  async return(value?: unknown): Promise<IteratorResult<T, unknown>> {
    return closeResult(await this.#turns.close(value), await value);
  }

  async throw(error?: unknown): Promise<IteratorResult<T, unknown>> {
    const guard = this.#guard;
    const turns = this.#turns;
    if (!guard.takesThrow()) {
      await this.return();
      throw error;
    }
    return turns.take(() => {
      // An earlier call may have reached the end since.
      if (!guard.takesThrow()) throw error;
      guard.reader.source.throwNext();
      return turns.read(error);
    });
  }
}
