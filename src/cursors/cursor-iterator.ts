import type { Guard } from "../contracts/guarded/guard.js";
import { GuardedIterator } from "../contracts/guarded/guarded-iterator.js";
import { checkCount, checkFunction } from "../protocol/options.js";
import { isThenable } from "../protocol/shapes.js";
import type { Lookahead } from "./lookahead.js";

export class CursorIterator<T> extends GuardedIterator<T> {
  readonly #reader: Lookahead<T>;
  readonly #guard: Guard<T>;

  constructor(reader: Lookahead<T>, guard: Guard<T>) {
    super(guard);
    this.#reader = reader;
    this.#guard = guard;
  }

  get current(): T | undefined {
    return this.#reader.current;
  }

  get position(): number {
    return this.#reader.position;
  }

  hasNext(k = 0): boolean {
    if (k !== 0) checkCount("k", k);
    this.#guard.refuseClosed();
    let found;
    while ((found = this.#reader.has(k)) === undefined) void this.#reader.pull();
    return found;
  }

  peek(k = 0): T | undefined {
    return this.hasNext(k) ? this.#reader.at(k) : undefined;
  }

  nextIf(predicate: (item: T) => unknown): T | undefined {
    checkFunction("predicate", predicate);
    const passes = this.hasNext() && predicate(this.#reader.at(0));
    if (isThenable(passes)) throw new TypeError("The predicate returned a promise: use the Async cursor.");
    return passes ? (this.next().value as T) : undefined;
  }
}
