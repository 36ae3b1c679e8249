import type { AsyncGuard } from "./async-guard.js";
import { closeResult, linkPrototype } from "./link-prototype.js";

/** The face of an `AsyncGuard`. Its state is private, so logging it shows no item. */
export class AsyncGuardedIterator<T> {
  readonly #guard: AsyncGuard<T>;

  constructor(guard: AsyncGuard<T>) {
    this.#guard = guard;
    if (!("~passes" in this)) {
      linkPrototype<AsyncGuardedIterator<unknown>>(
        AsyncGuardedIterator.prototype,
        async function* () {},
        true,
        (self) => self.#guard,
      );
    }
  }

  next(argument?: unknown): Promise<IteratorResult<T, unknown>> {
    return this.#guard.next(argument);
  }

  async return(value?: unknown): Promise<IteratorResult<T, unknown>> {
    return closeResult(await this.#guard.close(value), await value);
  }

  async throw(error?: unknown): Promise<IteratorResult<T, unknown>> {
    const guard = this.#guard;
    if (guard.takesThrow()) {
      return guard.inTurn(() => {
        // An earlier call may have reached the end since.
        if (guard.state) throw error;
        guard.reader.source.throwNext();
        return guard.answer(error);
      });
    }
    await this.return();
    throw error;
  }
}
