import type { RawIterator } from "./open.js";
import { Source, type SourceOptions } from "./source.js";

export class SyncSource<T> extends Source<T> {
  constructor(value: unknown, options: SourceOptions = {}) {
    super(value, options, false);
  }

  pull(argument?: unknown, method?: "throw"): void {
    if (this.running) throw this.reentered();
    this.running = true;

    let item: T;
    try {
      const iterator = this.iterator ?? this.#start();
      const result = (method ? iterator.throw!(argument) : iterator.next(argument)) as IteratorResult<T>;
      if (result.done !== false && this.ends(result)) {
        this.running = false;
        return;
      }
      item = result.value as T;
    } catch (error) {
      this.running = false;
      return this.threw(error);
    }

    try {
      void this.sink.accept(item, this.usage.itemsRead++);
    } catch (error) {
      this.#abort(error);
    }
    this.running = false;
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

  #abort(error: unknown): void {
    try {
      this.shut()?.return?.();
    } catch {
      // As in for…of, the error that caused the close wins over one from closing.
    }
    this.fail(error);
  }
}
