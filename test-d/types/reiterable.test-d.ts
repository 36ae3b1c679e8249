import { Minipass } from "minipass";
import { once, onceAsync, replay, replayAsync } from "reiterable";
import type { AsyncReiterable, Collection, OneShot, Reiterable } from "reiterable";
import { expectAssignable, expectError, expectNotAssignable, expectType } from "tsd";
import * as f from "../fixtures.js";

declare function itemOf<T>(xs: Reiterable<T>): T;
declare function asyncItemOf<T>(xs: AsyncReiterable<T>): T;
declare function value<T>(): T;

// Reiterable accepts these, and infers the item type.
expectType<number>(itemOf([1]));
expectType<number>(itemOf(value<readonly number[]>()));
expectType<1 | "a">(itemOf(value<readonly [1, "a"]>()));
expectType<string>(itemOf("abc"));
expectType<number>(itemOf(new Set([1])));
expectType<number>(itemOf(value<ReadonlySet<number>>()));
expectType<[string, number]>(itemOf(new Map<string, number>()));
expectType<[string, number]>(itemOf(value<ReadonlyMap<string, number>>()));
expectType<number>(itemOf(new Uint8Array()));
expectType<bigint>(itemOf(new BigInt64Array()));
expectType<Node>(itemOf(value<NodeList>()));
expectType<[string, string]>(itemOf(new Headers()));
expectType<number>(itemOf(new f.Bag()));
expectType<number>(itemOf(value<f.Link<f.Bag | null>>()));
expectType<number>(itemOf(value<f.Link<string | number | boolean | undefined>>()));
expectType<number>(itemOf(value<f.Link<{ id: number } | number[]>>()));
expectType<number>(itemOf(f.many));
expectType<number>(itemOf(f.manyIterator));
expectType<number>(itemOf(replay(f.generator())));
expectType<number>(itemOf(value<Reiterable<number>>()));
expectType<number>(itemOf(value<number[] | Set<number>>()));
expectType<unknown>(itemOf(value<unknown[]>()));
expectType<never>(itemOf(value<never[]>()));
expectType<any>(itemOf(value<any[]>()));
expectAssignable<Reiterable<number>>(f.anything);
expectAssignable<Reiterable<number>>(f.nothing);

// A size or a length marks a collection, whatever its iterator is.
declare class Ring<T> {
  get size(): number;
  [Symbol.iterator](): Iterator<T>;
}
interface Row extends Iterable<string> {
  readonly length: number;
  readonly next: Row | null;
  pipe<Result>(step: (row: this) => Result): Result;
}
expectType<Date>(itemOf(new Ring<Date>()));
expectType<string>(itemOf(value<Row>()));
expectType<string>(itemOf(value<Ring<string> | Row | string[]>()));
expectType<number>(itemOf(value<ArrayLike<number> & Iterable<number>>()));
expectNotAssignable<Reiterable<number>>(value<Iterable<number> & { size?: number }>());
expectNotAssignable<Reiterable<number>>(value<Iterable<number> & { size(): number }>());
expectNotAssignable<Reiterable<number>>(value<Iterable<number> & { length: string }>());
expectNotAssignable<Reiterable<number>>(value<Generator<number> & { size: number }>());
expectNotAssignable<Reiterable<number>>(value<IterableIterator<number> & { length: number }>());
expectNotAssignable<Reiterable<number>>(value<Ring<number> & { "~passes": "one" }>());
expectNotAssignable<Reiterable<number>>(new Ring<string>());

// A stream is none, even with a sync iterator or a length, unless it is branded.
expectNotAssignable<Reiterable<Buffer>>(new Minipass());
expectNotAssignable<Reiterable<Buffer>>(value<Minipass & { length: number }>());
expectNotAssignable<Reiterable<Buffer>>(value<Minipass & { size: number }>());
expectAssignable<Reiterable<Buffer>>(value<Minipass & { "~passes": "many" }>());

// It rejects these.
expectNotAssignable<Reiterable<number>>(f.generator());
expectNotAssignable<Reiterable<number>>(new Map<string, number>().values());
expectNotAssignable<Reiterable<unknown>>("a".matchAll(/a/g));
expectNotAssignable<Reiterable<number>>([1].values().map((n) => n));
expectNotAssignable<Reiterable<number>>(value<OneShot<number>>());
expectNotAssignable<Reiterable<number>>(once([1]));
expectNotAssignable<Reiterable<number>>(f.one);
expectNotAssignable<Reiterable<number>>(f.iterable);
expectNotAssignable<Reiterable<number>>(f.iterableIterator);
expectNotAssignable<Reiterable<number>>(value<number[] | Generator<number>>());
expectNotAssignable<Reiterable<number>>(["a"]);
expectNotAssignable<Reiterable<unknown>>(f.unknown);
expectNotAssignable<Reiterable<unknown>>(f.asyncMany);

// It is an Iterable, and covariant.
expectAssignable<Iterable<number>>(value<Reiterable<number>>());
expectAssignable<Reiterable<number | string>>(value<Reiterable<number>>());
expectType<number[]>([...value<Reiterable<number>>()]);
expectType<number[]>(Array.from(value<Reiterable<number>>()));

export function genericCaller<T, List extends readonly T[], Any extends Iterable<T>>(
  xs: Reiterable<T>,
  list: List,
  any: Any,
) {
  expectType<T>(itemOf(xs));
  expectType<T>(itemOf<T>(list));
  expectError(itemOf(any));
}

// AsyncReiterable takes only the brand.
expectType<number>(asyncItemOf(f.asyncMany));
expectType<number>(asyncItemOf(replayAsync(f.asyncGenerator())));
expectAssignable<AsyncIterable<number>>(value<AsyncReiterable<number>>());
expectAssignable<AsyncReiterable<number>>(f.anything);
expectAssignable<AsyncReiterable<number>>(f.nothing);
expectNotAssignable<AsyncReiterable<unknown>>(f.asyncGenerator());
expectNotAssignable<AsyncReiterable<unknown>>(onceAsync([1]));
expectNotAssignable<AsyncReiterable<unknown>>(f.nodeStream);
expectNotAssignable<AsyncReiterable<unknown>>(f.webStream);
expectNotAssignable<AsyncReiterable<unknown>>(f.readline);
expectNotAssignable<AsyncReiterable<unknown>>(f.asyncIterable);
expectNotAssignable<AsyncReiterable<unknown>>(f.many);
expectNotAssignable<AsyncReiterable<unknown>>(f.unknown);

// The types that carry advice can be implemented and extended.
export class Rows implements AsyncReiterable<number> {
  readonly "~passes" = "many";
  async *[Symbol.asyncIterator]() {
    yield 1;
  }
}
export class Cells extends f.Bag implements Collection<number> {}
export interface Sized<T> extends AsyncReiterable<T> {
  readonly size: number;
  [Symbol.asyncIterator](): AsyncGenerator<T>;
}
declare const Table: new () => AsyncReiterable<number>;
export class Doubled extends Table {
  override async *[Symbol.asyncIterator]() {
    const rows = super[Symbol.asyncIterator]();
    expectType<AsyncIterator<number>>(rows);
    yield 2 * (await rows.next()).value;
  }
}
export async function looped(xs: AsyncReiterable<number>) {
  for await (const x of xs) expectType<number>(x);
  expectType<number[]>(await Array.fromAsync(xs));
}
expectType<AsyncIterator<number>>(value<ReturnType<AsyncReiterable<number>[typeof Symbol.asyncIterator]>>());
expectType<[]>(value<Parameters<AsyncReiterable<number>[typeof Symbol.asyncIterator]>>());
expectAssignable<AsyncReiterable<number>>({
  "~passes": "many",
  [Symbol.asyncIterator]: f.asyncGenerator,
} as const);
expectType<number>(
  asyncItemOf({
    "~passes": "many",
    async *[Symbol.asyncIterator]() {
      yield Math.random();
    },
  }),
);
expectType<number>(asyncItemOf(new Rows()));
expectType<string>(asyncItemOf(value<Sized<string>>()));
expectType<AsyncIterator<number>>(value<AsyncReiterable<number>>()[Symbol.asyncIterator]());
expectAssignable<IterableIterator<number>>(value<Collection<number>>()[Symbol.iterator]());
expectType<number[]>([...value<Collection<number>>()[Symbol.iterator]()]);

type ItemOf<Xs> = Xs extends Reiterable<infer T> ? T : Xs extends AsyncReiterable<infer T> ? T : never;
expectType<[string, number]>(value<ItemOf<Map<string, number>>>());
expectType<number>(value<ItemOf<Rows>>());

export function eitherKind(xs: AsyncReiterable<number> | Reiterable<number>) {
  if (Symbol.asyncIterator in xs) expectType<AsyncReiterable<number>>(xs);
  else expectType<Reiterable<number>>(xs);
}
