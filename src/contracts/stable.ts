import type { Usage } from "../protocol/errors/consumed-error.js";
import { UnstableError } from "../protocol/errors/unstable-error.js";
import type { AsyncInput, Input } from "../protocol/open.js";
import { checkFunction, type LabelOptions } from "../protocol/options.js";
import { Relay } from "../protocol/relay.js";
import type { Source } from "../protocol/source.js";
import { ASYNC, reiterableOf, SYNC, type Twin } from "./guarded/twins.js";
import type { AsyncReiterable, Reiterable } from "./types/reiterable.js";

export interface StableOptions<T> extends LabelOptions {
  /** Also compare items. The first pass is then kept in memory. */
  readonly equals?: ((earlier: T, later: T) => boolean) | undefined;
}

/** What the passes so far have shown. */
interface Evidence<T> extends StableOptions<T> {
  /** The most items that a pass has seen, and whether one then found the end. */
  seen: number;
  complete: boolean;
  readonly items: T[];
}

class CheckedPass<T> extends Relay<T> {
  declare private readonly evidence: Evidence<T>;

  constructor(source: Source<unknown>, evidence: Evidence<T>) {
    super(source);
    this.evidence = evidence;
  }

  protected override convert(item: unknown, index: number): T {
    const evidence = this.evidence;
    const { equals, items } = evidence;
    const isNew = index === evidence.seen;
    if (isNew ? evidence.complete : equals && !equals(items[index] as T, item as T)) {
      throw new UnstableError(index, evidence.label);
    }
    if (isNew) {
      evidence.seen++;
      if (equals) items.push(item as T);
    }
    return item as T;
  }

  finish(count: number): void {
    if (count < this.evidence.seen) throw new UnstableError(count, this.evidence.label);
    this.evidence.complete = true;
  }
}

export function createStable<T>(
  twin: Twin,
  value: unknown,
  { label, equals }: StableOptions<T> = {},
): object {
  if (equals !== undefined) checkFunction("equals", equals);
  // Made only to refuse a bad or spent value now, and not at the first pass.
  new twin.Source(value, { label });

  const evidence: Evidence<T> = { label, equals, seen: 0, complete: false, items: [] };
  const ownPasses = new WeakSet<Usage>();

  // An iterator that an earlier pass read to the end may reset itself, and its length will tell. One that
  // was left half-way would resume there, which no length can show.
  const excuse = (earlier: Usage): boolean => {
    if (!ownPasses.has(earlier)) return false;
    if (earlier.state === "exhausted") return true;
    throw new UnstableError(0, label);
  };

  return reiterableOf(twin, () => {
    const source = new twin.Source(() => value, { label, factory: true, excuse });
    ownPasses.add(source.usage);
    return new CheckedPass(source, evidence);
  });
}

/**
 * A re-iterable view, with no copy, that throws `UNSTABLE` when a pass has another length than an earlier
 * one showed. It catches what no guard can see: a collection that drains or changes as it is read.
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
  return createStable(SYNC, source, options) as Reiterable<T>;
}

/**
 * {@link stable} for async sources. It is also how you vouch for an async collection that has no brand.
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
export function stableAsync<T>(source: AsyncInput<T>, options?: StableOptions<T>): AsyncReiterable<T> {
  return createStable(ASYNC, source, options) as AsyncReiterable<T>;
}
