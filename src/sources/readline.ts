import type { ConsumedReason } from "../errors/consumed-error.js";
import type { Readline } from "../stream-shapes.js";
import { doneResult, type Adapter } from "./adapter.js";
import { watchErrors } from "./stream-errors.js";

/** Reads the lines of a readline interface. */
export class ReadlineAdapter<T> implements Adapter<T> {
  readonly closeTime = "at-once";
  readonly #lines: Readline<T>;
  #iterator: AsyncIterator<T, unknown> | undefined;

  constructor(lines: Readline<T>) {
    this.#lines = lines;
  }

  findEnding(): ConsumedReason | undefined {
    return this.#lines.closed === true ? "closed" : undefined;
  }

  watch(): void {
    watchErrors(this.#lines);
  }

  open(): Readline<T> {
    const early = watchErrors(this.#lines).first;
    if (early) throw early.error;
    this.#iterator ??= this.#lines[Symbol.asyncIterator]();
    return this.#lines;
  }

  read(): Promise<IteratorResult<T, unknown>> {
    return this.#iterator?.next() ?? Promise.resolve(doneResult());
  }

  /** The iterator's own `return()` leaves the interface open. */
  async close(): Promise<undefined> {
    this.#lines.close();
    await this.#iterator?.return?.();
  }
}
