// Each generic function, passed as a value and looked at with `typeof`.
import * as lib from "reiterable";
import { spool } from "reiterable/node";
import { zAsyncReiterable, zOneShot, zReiterable } from "reiterable/zod";
import { expectAssignable, expectType } from "tsd";
import { z } from "zod";

declare const ids: Promise<number[]>;
declare const dialogue: Generator<number, string, boolean>;
declare function timed<Args extends unknown[], Result>(
  fn: (...args: Args) => Result,
): (...args: Args) => Result;

expectType<Promise<lib.Guarded<number>>>(ids.then(lib.once));
expectType<Promise<lib.AsyncGuarded<number>>>(ids.then(lib.onceAsync));
expectType<Promise<lib.Borrowed<number>>>(ids.then(lib.borrow));
expectType<Promise<lib.Guarded<number>>>(ids.then(lib.cycle));
expectType<Promise<number>>(ids.then(lib.first));
expectType<Promise<number>>(ids.then(lib.firstAsync));
expectType<Promise<lib.Peekable<number>>>(ids.then(lib.peekable));
expectType<Promise<lib.AsyncSeekable<number>>>(ids.then(lib.seekableAsync));
expectType<Promise<lib.Replay<number>>>(ids.then(lib.replay));
expectType<Promise<lib.AsyncReplay<number>>>(ids.then(lib.replayAsync));
expectType<Promise<lib.AsyncReplay<number>>>(ids.then(spool));
expectType<Promise<lib.Reiterable<number>>>(ids.then(lib.stable));
expectType<Promise<lib.Reiterable<number>>>(ids.then(lib.toReiterable));

expectType<lib.Guarded<number, string, boolean>>(timed(lib.once)(dialogue));
expectType<lib.AsyncGuarded<number>>(timed(lib.onceAsync)([1]));
export const untraced: typeof lib.once = (source, options) => lib.once(source, { ...options, trace: false });
export const untracedAsync: typeof lib.onceAsync = (source, options) =>
  lib.onceAsync(source, { ...options, trace: false });

expectType<lib.Guarded<number>>({} as ReturnType<typeof lib.once<number>>);
expectType<[lib.TeeBranch<number>, lib.TeeBranch<number>]>({} as ReturnType<typeof lib.tee<number>>);
expectType<2>(({} as ReturnType<typeof lib.teeAsync<number>>).length);
expectAssignable<Parameters<typeof lib.tee>>([[1], 3, { limit: 1 }]);
expectType<number>({} as Parameters<Parameters<typeof lib.consume<Generator<number>>>[1]>[0]);
expectAssignable<Parameters<typeof zOneShot>>([]);
expectAssignable<Parameters<typeof zReiterable>>([z.number()]);
expectAssignable<Parameters<typeof zReiterable>[1]>({ min: 1 });
expectAssignable<Parameters<typeof zAsyncReiterable>[1]>({ oneShot: "reject" });

declare const init: RequestInit;
expectType<lib.AsyncReplay<number>>(lib.replayAsync([1], { signal: init.signal, closeTimeout: Infinity }));
expectType<lib.AsyncReplay<number>>(spool([1], { signal: null, closeTimeout: 0 }));
