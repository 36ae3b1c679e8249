import type { RawIterator } from "./open.js";
import type { Reader } from "./reader.js";
import { Source, type SourceOptions } from "./source.js";

export class SyncSource<T> extends Source<T> {
  constructor(value: unknown, options: SourceOptions = {}) {
    super(value, options, false);
  }

  /** Given the reader that pulls, it returns what that reader claims. */
  pull(argument?: unknown, reader?: Reader<unknown>): unknown {
    if (this.running === true) this.reentered();
    this.running = true;
    let sinking = false;
    let claimed;
    try {
      const result = (this.iterator ?? this.#start()).next(argument) as IteratorResult<T>;
      if (result.done === false || !this.ends(result)) {
        const item = result.value as T;
        sinking = true;
        const index = this.usage.itemsRead++;
        claimed = reader === undefined ? this.sink.accept(item, index) : reader.claim(item, index);
      }
    } catch (error) {
      this.#caught(error, sinking);
    }
    this.running = false;
    return claimed;
  }

  close(value?: unknown): unknown {
    if (this.running) this.reentered();
    return this.shut()?.return?.(value);
  }

  #start(): RawIterator {
    const { factory } = this;
    if (factory) this.adopt(factory());
    return this.open();
  }

  #caught(error: unknown, fromSink: boolean): void {
    this.running = false;
    if (!fromSink) return this.threw(error);
    try {
      this.close();
    } catch {
      // As in for…of, the error that caused the close wins over one from closing.
    }
    this.fail(error);
  }
}
