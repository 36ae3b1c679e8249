import { borrow, first, firstAsync, once, onceAsync, stable, stableAsync } from "reiterable";
import type { AsyncGuarded, AsyncReiterable, Borrowed, Guarded, Reiterable } from "reiterable";
import { expectAssignable, expectError, expectType } from "tsd";
import * as f from "../fixtures.js";

declare const dialogue: Generator<number, string, boolean>;

expectType<Guarded<number, string, boolean>>(once(dialogue));
expectType<number | undefined>(once([1]).next().value);
expectType<number[]>([...once({ next: () => ({ done: false, value: 1 }) })]);
expectType<string[]>(once([1]).map(String).toArray());
expectType<AsyncGuarded<number>>(onceAsync([Promise.resolve(1)]));
expectAssignable<Disposable>(once([1]));
expectAssignable<AsyncDisposable>(onceAsync(f.asyncGenerator()));
expectError(once(f.asyncGenerator()));
expectError(once(f.generator));

expectType<Borrowed<number>>(borrow(f.generator()));
expectType<number[]>(borrow(f.generator()).take(1).toArray());
expectType<Reiterable<number>>(stable(f.iterable, { equals: (a, b) => a.toFixed() === b.toFixed() }));
expectType<AsyncReiterable<number>>(stableAsync(f.asyncIterable));
expectType<number>(first(f.generator()));
expectType<Promise<number>>(firstAsync(f.webStream));
expectType<Promise<string>>(firstAsync(f.readline));
