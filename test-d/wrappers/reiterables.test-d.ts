import * as lib from "reiterable";
import type { AsyncReiterable, AsyncReplay, Reiterable, Replay } from "reiterable";
import { expectAssignable, expectError, expectType } from "tsd";
import * as f from "../fixtures.js";

expectType<Reiterable<number>>(lib.reiterable(f.generator));
expectType<AsyncReiterable<number>>(lib.reiterableAsync(f.asyncGenerator));
expectType<AsyncReiterable<number>>(lib.reiterableAsync(async () => f.webStream));
expectType<AsyncReiterable<number>>(lib.reiterableAsync(() => [1]));
expectError(lib.reiterable(f.generator()));

expectType<Replay<number>>(lib.replay(f.generator()));
expectType<AsyncReplay<number>>(lib.replayAsync(f.generator()));
expectAssignable<Disposable>(lib.replay([1]));
expectAssignable<AsyncDisposable>(lib.replayAsync([1]));
expectType<Reiterable<number>>(lib.toReiterable(f.iterable));
expectType<AsyncReiterable<number>>(lib.toReiterableAsync(f.asyncIterable));

expectType<(from: number, step?: number | undefined) => Reiterable<number>>(
  lib.restartable(function* (from: number, step?: number) {
    yield from + (step ?? 1);
  }),
);
expectType<(this: { id: string }) => AsyncReiterable<string>>(
  lib.restartableAsync(async function* (this: { id: string }) {
    yield this.id;
  }),
);
const repeat = lib.restartable(function* <T>(item: T) {
  yield item;
});
expectType<Reiterable<Date>>(repeat(new Date()));
