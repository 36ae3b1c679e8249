// Each generic function, with only its item type written out.
import * as lib from "reiterable";
import { spool, toNodeStream } from "reiterable/node";
import { expectAssignable, expectError, expectType } from "tsd";
import * as f from "../fixtures.js";

type Branch = lib.TeeBranch<number>;
type AsyncBranch = lib.AsyncTeeBranch<Buffer>;
declare const dialogue: Generator<number, string, boolean>;
declare function report(): Generator<number, string>;
declare const count: number;
declare const maybeCount: number | undefined;

expectType<[Branch, Branch]>(lib.tee<number>(f.generator()));
expectType<[Branch, Branch]>(lib.tee<number>([1], 2));
expectType<[Branch, Branch]>(lib.tee<number>([1], undefined, { limit: 1 }));
expectType<Branch[]>(lib.tee<number>([1], 3));
expectType<Branch[]>(lib.tee<number>([1], count));
expectType<Branch[]>(lib.tee<number>([1], maybeCount));
expectType<Branch[]>(lib.tee([1], f.anything));
expectType<[Branch, Branch, Branch]>(lib.tee<number, 3>([1], 3));
expectType<[AsyncBranch, AsyncBranch]>(lib.teeAsync<Buffer>(f.nodeStream, 2, { limit: 4, whenFull: "wait" }));
expectType<AsyncBranch[]>(lib.teeAsync<Buffer>(f.nodeStream, 3));
expectError(lib.tee<string>([1], 3));

expectType<lib.Guarded<number>>(lib.once<number>([1]));
expectAssignable<lib.Guarded<number, unknown>>(lib.once<number>(f.generator()));
expectType<lib.Guarded<number>>(lib.once<number>(dialogue));
expectType<lib.Guarded<number, string>>(lib.once<number, string>(report()));
expectError(lib.once<number, boolean>(report()));
expectAssignable<lib.AsyncGuarded<number, unknown>>(lib.onceAsync<number>(f.asyncGenerator()));
expectAssignable<lib.AsyncOneShot<Buffer>>(lib.onceAsync<Buffer>(f.nodeStream));
expectError(lib.once<string>(f.generator()));

expectType<lib.Borrowed<number>>(lib.borrow<number>(f.generator()));
expectType<lib.Guarded<number>>(lib.cycle<number>(f.generator()));
expectType<number>(lib.first<number>(f.generator()));
expectType<lib.Guarded<number>>(lib.partition<number>(f.generator(), (n) => n > 0)[0]);
expectType<lib.Peekable<number>>(lib.peekable<number>(f.generator()));
expectType<lib.Reiterable<number>>(lib.reiterable<number>(f.generator));
expectType<lib.Replay<number>>(lib.replay<number>(f.generator()));
expectType<() => lib.Reiterable<number>>(lib.restartable<number>(f.generator));
expectType<lib.Seekable<number>>(lib.seekable<number>(f.generator()));
expectType<lib.Reiterable<number>>(lib.stable<number>(f.iterable, { equals: (a, b) => a - b === 0 }));
expectType<lib.Reiterable<number>>(lib.toReiterable<number>(f.generator()));

expectType<lib.AsyncBorrowed<Buffer>>(lib.borrowAsync<Buffer>(f.nodeStream));
expectType<lib.AsyncGuarded<Buffer>>(lib.cycleAsync<Buffer>(f.nodeStream));
expectType<Promise<Buffer>>(lib.firstAsync<Buffer>(f.nodeStream));
expectType<lib.AsyncGuarded<Buffer>>(lib.partitionAsync<Buffer>(f.nodeStream, (chunk) => chunk.length)[1]);
expectType<lib.AsyncPeekable<Buffer>>(lib.peekableAsync<Buffer>(f.nodeStream));
expectType<lib.AsyncReiterable<Buffer>>(lib.reiterableAsync<Buffer>(() => f.nodeStream));
expectType<lib.AsyncReplay<Buffer>>(lib.replayAsync<Buffer>(f.nodeStream));
expectType<() => lib.AsyncReiterable<Buffer>>(lib.restartableAsync<Buffer>(() => f.nodeStream));
expectType<lib.AsyncSeekable<Buffer>>(lib.seekableAsync<Buffer>(f.nodeStream));
expectType<lib.AsyncReiterable<number>>(lib.stableAsync<number>(f.asyncIterable));
expectType<lib.AsyncReiterable<Buffer>>(lib.toReiterableAsync<Buffer>(f.nodeStream));
expectType<lib.AsyncReplay<Buffer>>(spool<Buffer>(f.nodeStream));
expectAssignable<ReadableStream<number>>(lib.toStream<number>(f.asyncGenerator()));
expectAssignable<NodeJS.ReadableStream>(toNodeStream<number>(f.generator(), { objectMode: true }));

const numbers = f.generator();
lib.consume<number>(numbers, (item) => expectType<number>(item));
expectAssignable<lib.Consumed>(numbers);
// @ts-expect-error: a spread
void [...numbers];

export function guards(a: unknown, b: unknown, c: unknown) {
  if (lib.isReiterable<number>(a)) expectType<lib.Reiterable<number>>(a);
  if (lib.isReiterable<string>(a)) expectType<lib.Reiterable<string>>(a);
  if (lib.isOneShot<number>(a)) expectType<lib.OneShot<number>>(a);
  if (lib.isAsyncReiterable<number>(a)) expectType<lib.AsyncReiterable<number>>(a);
  lib.assertReiterable<string>(b);
  expectType<lib.Reiterable<string>>(b);
  lib.assertAsyncReiterable<number>(c);
  expectType<lib.AsyncReiterable<number>>(c);
}
