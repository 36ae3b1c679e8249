import { AsyncGuardedIterator } from "../contracts/guarded/async-guarded-iterator.js";
import type { Guard } from "../contracts/guarded/guard.js";
import { Turns } from "../contracts/guarded/turns.js";
import { checkCount, checkFunction } from "../protocol/options.js";
import type { Lookahead } from "./lookahead.js";

export class AsyncCursorIterator<T> extends AsyncGuardedIterator<T> {
  readonly #reader: Lookahead<T>;
  readonly #turns: Turns<T>;

  constructor(reader: Lookahead<T>, guard: Guard<T>, turns: Turns<T> = new Turns(guard)) {
    super(guard, turns);
    this.#reader = reader;
    this.#turns = turns;
  }

  get current(): T | undefined {
    return this.#reader.current;
  }

  get position(): number {
    return this.#reader.position;
  }

  async hasNext(k = 0): Promise<boolean> {
    checkCount("k", k);
    return this.#turns.take(() => this.#has(k));
  }

  async peek(k = 0): Promise<T | undefined> {
    checkCount("k", k);
    return this.#turns.take(async () => ((await this.#has(k)) ? this.#reader.at(k) : undefined));
  }

  async nextIf(predicate: (item: T) => unknown): Promise<T | undefined> {
    checkFunction("predicate", predicate);
    const turns = this.#turns;
    return turns.take(async () => {
      const passes = (await this.#has(0)) && (await turns.call(() => predicate(this.#reader.at(0))));
      return passes ? ((await turns.read()).value as T) : undefined;
    });
  }

  #has(k: number): Promise<boolean> {
    return this.#turns.until(() => this.#reader.has(k));
  }
}
