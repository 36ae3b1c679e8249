import { asyncCaller, syncCaller, type Caller } from "../errors/caller.js";
import type { Usage } from "../errors/consumed-error.js";
import { checkAsyncOptions, checkFunction } from "../errors/misuse.js";
import { UnstableError } from "../errors/unstable-error.js";
import { AsyncPlainIterator } from "../iteration/async-one-shot.js";
import { AsyncCheckedIterator, CheckedIterator } from "../iteration/checked.js";
import { AsyncPasses, Passes } from "../iteration/passes.js";
import { PlainIterator } from "../iteration/sync-one-shot.js";
import { AsyncSource } from "../sources/async-source.js";
import { unwatched } from "../sources/detector.js";
import type { Source } from "../sources/source.js";
import { SyncSource } from "../sources/sync-source.js";
import { isStream } from "../stream-shapes.js";
import type { AsyncInput, Input } from "../types/input.js";
import type { AsyncOptions, LabelOptions } from "../types/options.js";
import type { AsyncReiterable, Reiterable } from "../types/reiterable.js";

export interface StableOptions<T> extends LabelOptions {
  /** Also compare items. The first pass is then kept in memory. */
  readonly equals?: ((earlier: T, later: T) => boolean) | undefined;
}

export interface AsyncStableOptions<T> extends StableOptions<T>, AsyncOptions {}

/** What the passes so far have shown. */
class Evidence<T> {
  /** Whether a pass has found the end. */
  isComplete = false;
  readonly #caller: Caller;
  readonly #equals: StableOptions<T>["equals"];
  readonly #items: T[] = [];
  readonly #passes = new WeakSet<Usage>();
  #passesWithItems = 0;
  /** The most items that a pass has seen. */
  #longest = 0;

  constructor(caller: Caller, { equals }: StableOptions<T> = {}) {
    if (equals !== undefined) checkFunction(caller, "equals", equals);
    this.#caller = caller;
    this.#equals = equals;
  }

  /**
   * An iterator that an earlier pass read to the end may reset itself, and its length will tell. One that was left
   * half-way would resume there, which no length can show.
   */
  admit<Pass extends Source>(pass: Pass): Pass {
    this.#passes.add(pass.usage);
    pass.mayReopen = (earlier) => {
      if (this.#passes.has(earlier) && earlier.state !== "exhausted") throw this.error(0);
      return this.#passes.has(earlier);
    };
    return pass;
  }

  checkItem(item: T, index: number): T {
    if (index === 0) this.#passesWithItems++;
    const equals = this.#equals;
    if (index < this.#longest) {
      // With `equals`, every item before `#longest` has been kept.
      if (equals && !equals(this.#items[index]!, item)) throw this.error(index);
      return item;
    }
    if (this.isComplete) throw this.error(index);
    this.#longest++;
    if (equals) this.#items.push(item);
    return item;
  }

  /**
   * Returns whether to probe. If another pass took items before the first complete one ended, a source that drains
   * has given that one only the rest. A new iterator shows it: a real collection has a first item.
   */
  checkEnd(count: number): boolean {
    if (count < this.#longest) throw this.error(count);
    return !this.isComplete && this.#passesWithItems > 1;
  }

  error(index: number): UnstableError {
    return new UnstableError(index, this.#caller);
  }
}

export function createStable<T>(input: Input<T>, caller: Caller, options?: StableOptions<T>): Passes<T> {
  const evidence = new Evidence(caller, options);
  // Made only to refuse a bad or spent input now, and not at the first pass.
  SyncSource.of(input, caller);
  const open = (): SyncSource<T> => evidence.admit(new SyncSource(() => input, caller));

  function hasFirstItem(): boolean {
    for (const _item of new PlainIterator(open())) return true;
    return false;
  }
  function end(count: number): void {
    if (evidence.checkEnd(count) && !unwatched(hasFirstItem)) throw evidence.error(0);
    evidence.isComplete = true;
  }
  const item = (value: T, index: number): T => evidence.checkItem(value, index);
  return new Passes({ caller }, () => new CheckedIterator(open(), { item, end }));
}

export function createAsyncStable<T>(
  input: AsyncInput<T>,
  caller: Caller,
  options?: AsyncStableOptions<T>,
): AsyncPasses<T> {
  const evidence = new Evidence(caller, options);
  checkAsyncOptions(caller, options);
  // As in `createStable`.
  AsyncSource.of(input, caller);
  // A stream that was read to its end is empty, and is not opened again to find that out.
  const getInput = (): AsyncInput<T> => (evidence.isComplete && isStream(input) ? [] : input);
  const open = (): AsyncSource<T> => evidence.admit(AsyncSource.from<T>(getInput, caller, options));

  async function hasFirstItem(): Promise<boolean> {
    for await (const _item of new AsyncPlainIterator(open())) return true;
    return false;
  }
  async function end(count: number): Promise<void> {
    if (evidence.checkEnd(count) && !(await hasFirstItem())) throw evidence.error(0);
    evidence.isComplete = true;
  }
  const item = (value: T, index: number): { value: T } => ({ value: evidence.checkItem(value, index) });
  return new AsyncPasses({ caller }, () => new AsyncCheckedIterator(open(), { item, end }));
}

/**
 * A re-iterable view, with no copy, that throws `UNSTABLE` when a pass has another length than an earlier
 * one showed. It catches what no guard can see: a collection that drains or changes as it is read.
 *
 * @param source - An iterable that should give the same items each time.
 * @param options - `label` and `equals`.
 * @throws `NOT_ITERABLE` if `source` cannot be read, and `CONSUMED` if it is known to be spent.
 *
 * @example
 * ```ts
 * import { isIterationError, stable } from "reiterable";
 *
 * const queue = ["mail"];
 * const jobs = stable({
 *   *[Symbol.iterator]() {
 *     while (queue.length > 0) yield queue.pop();
 *   },
 * });
 * console.log([...jobs]); // => [ 'mail' ]
 * try {
 *   console.log([...jobs]);
 * } catch (error) {
 *   console.log(isIterationError(error, "UNSTABLE")); // => true
 * }
 * ```
 */
export function stable<T>(source: Input<T>, options?: StableOptions<T>): Reiterable<T> {
  return createStable(source, syncCaller("stable", options), options);
}

/**
 * {@link stable} for async sources. It is also how you vouch for an async collection that has no brand.
 *
 * @param source - A sync or async iterable that should give the same items each time.
 * @param options - `label`, `equals`, `signal` and `closeTimeout`.
 * @throws `NOT_ITERABLE` if `source` cannot be read, and `CONSUMED` if it is known to be spent.
 *
 * @example
 * ```ts
 * import { isAsyncReiterable, stableAsync } from "reiterable";
 *
 * const table = {
 *   async *[Symbol.asyncIterator]() {
 *     yield "row";
 *   },
 * };
 * console.log(isAsyncReiterable(table), isAsyncReiterable(stableAsync(table))); // => false true
 * ```
 */
export function stableAsync<T>(source: AsyncInput<T>, options?: AsyncStableOptions<T>): AsyncReiterable<T> {
  return createAsyncStable<T>(source, asyncCaller("stableAsync", options), options);
}
