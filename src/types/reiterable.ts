// The sentences in these types are there for the compiler to print. It explains a failed union by the member that
// shares the most properties with the value, and among equals by the last. So `Collection` is declared and listed last,
// and its name sorts last, which is the order of TypeScript 7.
//
// What is not exported is an alias, and not an interface, so that a consumer's declarations can spell it out.

/** A value that declares itself re-iterable. Any class can, without importing anything. */
export interface BrandedReiterable<T> {
  readonly "~passes": "many";
  [Symbol.iterator](): Iterator<T>;
}

/** A collection, recognised by its numeric `size`. */
type BySize<T> = {
  readonly size: number;
  readonly next?: NoMethod<MayBeIterator>;
  readonly unpipe?: NoMethod<IsStream>;
  readonly "~passes"?: "many";
  [Symbol.iterator](): Iterator<T>;
};

/** A collection, recognised by its numeric `length`. */
type ByLength<T> = {
  readonly length: number;
  readonly next?: NoMethod<MayBeIterator>;
  readonly unpipe?: NoMethod<IsStream>;
  readonly "~passes"?: "many";
  [Symbol.iterator](): Iterator<T>;
};

/**
 * A collection, recognised by its iterator. That is itself iterable, which plain `Iterable` does not
 * promise. It has no `next` method, as an iterator does, and no `unpipe` method, as a stream does.
 */
export interface Collection<T> {
  readonly next?: NoMethod<IsIterator>;
  readonly unpipe?: NoMethod<IsStream>;
  readonly "~passes"?: "many";
  [Symbol.iterator](): CollectionIterator<T>;
}

type IsIterator = "This is a one-shot iterator: pass replay(iterator), or collect it with [...iterator]";
type MayBeIterator = "This has a next method, so it may be one-shot: pass toReiterable(iterable)";
/** `pipe` cannot be the mark of a stream, because Effect's collections have it. */
type IsStream = "This is a stream, so it is one-shot: pass replayAsync(stream) to an AsyncReiterable";

/** `IterableIterator<T>` in two parts, so that a wrong item type and a plain `Iterable` get different errors. */
type CollectionIterator<T> = Iterator<T> &
  Fresh<T, "A plain Iterable may be one-shot: pass toReiterable(iterable)">;

/* eslint-disable @typescript-eslint/no-unused-vars -- the advice is only ever printed */
type Fresh<T, _Advice> = { [Symbol.iterator](): IterableIterator<T> };
type Async<T, _Advice> = { [Symbol.asyncIterator](): AsyncIterator<T> };
type Proven<_Advice> = { readonly "~passes": "many" };
/* eslint-enable @typescript-eslint/no-unused-vars */

/** Is checked before `Async`, so that a wrong item type does not get its advice. */
type AsyncItems<T> = { [Symbol.asyncIterator]?(): AsyncIterator<T> };

/** Whatever a data field may hold. */
type NoMethod<Advice> = Advice | NotCallable | null | undefined;
/** `valueOf` keeps this from being a weak type. */
type NotCallable = { valueOf(): unknown; readonly [Symbol.hasInstance]?: never };

/**
 * Something that can be iterated any number of times. Use it for a parameter that you read more than once.
 *
 * Arrays, strings, Sets, Maps, iterables with a `size` or `length`, and classes with `*[Symbol.iterator]()` are
 * accepted as they are. Generators, built-in iterators, streams and plain `Iterable<T>` are not: pass those through
 * `replay` or `toReiterable`.
 *
 * @example
 * ```ts
 * import type { Reiterable } from "reiterable";
 *
 * const widest = (words: Reiterable<string>) => {
 *   const width = Math.max(...Array.from(words, (word) => word.length));
 *   return [...words].filter((word) => word.length === width);
 * };
 * console.log(widest(new Set(["a", "bb", "cc"]))); // => [ 'bb', 'cc' ]
 * ```
 */
export type Reiterable<T> = BrandedReiterable<T> | BySize<T> | ByLength<T> | Collection<T>;

/**
 * Something that `for await` can read any number of times, such as a request body that may be sent again.
 * Only the brand proves that, because a stream looks just like an async collection. Make one with
 * `reiterableAsync`, `replayAsync` or `stableAsync`.
 *
 * @example
 * ```ts
 * import { reiterableAsync, type AsyncReiterable } from "reiterable";
 *
 * const body: AsyncReiterable<string> = reiterableAsync(async function* () {
 *   yield "report";
 * });
 * ```
 */
export type AsyncReiterable<T> = AsyncItems<T> &
  Async<T, "This is not an async iterable: pass toReiterableAsync(source)"> &
  Proven<"This may be one-shot, like any stream or async generator: pass replayAsync(source)">;
