import type { RawIterator } from "./open.js";
import { rethrow } from "./rethrow.js";
import { Source, type Claimant, type SourceOptions } from "./source.js";

export class SyncSource<T> extends Source<T> {
  constructor(value: unknown, options: SourceOptions) {
    super(value, options, false);
  }

  /** Returns the item that went to the sink, or what the claimant made of it. */
  pull(argument?: unknown, claimant?: Claimant): unknown {
    if (this.running === true) throw this.reentered();
    this.running = true;
    let sinking = false;
    let claimed;
    try {
      const result = (this.opened ?? this.#start()).next(argument) as IteratorResult<T>;
      if (result.done === false || !this.ends(result)) {
        const item = result.value as T;
        sinking = true;
        const index = this.usage.itemsRead++;
        claimed =
          claimant === undefined ? (this.sink.accept(item, index), item) : claimant.claim(item, index);
      }
    } catch (error) {
      this.#caught(error, sinking);
    }
    this.running = false;
    return claimed;
  }

  close(value?: unknown): unknown {
    if (this.running) throw this.reentered();
    return this.shut()?.return?.(value);
  }

  #start(): RawIterator {
    const { factory } = this;
    if (factory) this.adopt(factory());
    return this.open();
  }

  #caught(error: unknown, fromSink: boolean): void {
    this.running = false;
    if (!fromSink) return rethrow(this.threw(error));
    try {
      this.close();
    } catch {
      // As in for…of, the error that caused the close wins over one from closing.
    }
    this.fail(error);
  }
}
