import { borrow, borrowAsync, once, onceAsync, replay, replayAsync } from "reiterable";
import type { AsyncOneShot, OneShot, Reiterable } from "reiterable";
import { expectAssignable, expectNotAssignable, expectType } from "tsd";
import * as f from "../fixtures.js";

declare function itemOf<T>(xs: OneShot<T>): T;
declare function asyncItemOf<T>(xs: AsyncOneShot<T>): T;
declare function value<T>(): T;

expectType<number>(itemOf(f.generator()));
expectType<number>(itemOf(value<Generator<number, string, boolean>>()));
expectType<number>(itemOf(new Map<string, number>().values()));
expectType<RegExpExecArray>(itemOf("a".matchAll(/a/g)));
expectType<string>(itemOf([1].values().map(String)));
expectType<number>(itemOf(value<Generator<number, unknown, unknown>>()));
expectType<number>(itemOf(f.iterableIterator));
expectType<number>(itemOf(once([1])));
expectType<number>(itemOf(borrow(f.generator())));
expectType<number>(itemOf(value<Generator<number> | SetIterator<number>>()));
expectType<never>(itemOf(value<Generator<never>>()));
expectType<any>(itemOf(value<Generator<any>>()));
expectType<unknown>(itemOf(value<Generator>()));
expectAssignable<Iterable<number>>(value<OneShot<number>>());
expectAssignable<OneShot<number>>(f.anything);

expectNotAssignable<OneShot<number>>([1]);
expectNotAssignable<OneShot<string>>("abc");
expectNotAssignable<OneShot<number>>(new Set([1]));
expectNotAssignable<OneShot<number>>(new f.Bag());
expectNotAssignable<OneShot<number>>(f.many);
expectNotAssignable<OneShot<number>>(f.manyIterator);
expectNotAssignable<OneShot<number>>(replay([1]));
expectNotAssignable<OneShot<number>>(value<Reiterable<number>>());
expectNotAssignable<OneShot<number>>(f.iterable);
expectNotAssignable<OneShot<unknown>>(f.unknown);

expectType<number>(asyncItemOf(f.asyncGenerator()));
expectType<number>(asyncItemOf(onceAsync(f.webStream)));
expectType<number>(asyncItemOf(borrowAsync(f.asyncGenerator())));
expectAssignable<AsyncIterable<number>>(value<AsyncOneShot<number>>());
expectNotAssignable<AsyncOneShot<number>>(f.asyncMany);
expectNotAssignable<AsyncOneShot<number>>(f.asyncManyIterator);
expectNotAssignable<AsyncOneShot<number>>(replayAsync([1]));
expectNotAssignable<AsyncOneShot<number>>(f.generator());

export function* genericCaller<T>(xs: OneShot<T>): OneShot<T> {
  expectType<T>(itemOf(xs));
  // eslint-disable-next-line reiterable/no-reuse -- only the types matter here
  yield* xs;
}

export function genericReturn<R>(xs: Generator<number, R>) {
  expectType<number>(itemOf(xs));
}
