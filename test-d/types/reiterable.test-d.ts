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
