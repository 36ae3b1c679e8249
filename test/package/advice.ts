// The common mistakes, and what the compiler must say about each. The compatibility tests use other compilers.
import { expect } from "vitest";
import { node } from "../support/project.js";

const ONE_SHOT = "This is a one-shot iterator: pass replay(iterator), or collect it with [...iterator]";
const UNPROVEN = "A plain Iterable may be one-shot: pass toReiterable(iterable)";
const HAS_NEXT = "This has a next method, so it may be one-shot: pass toReiterable(iterable)";
const STREAM = "This is a stream, so it is one-shot: pass replayAsync(stream) to an AsyncReiterable";
const ASYNC_ONE_SHOT = "This may be one-shot, like any stream or async generator: pass replayAsync(source)";
const NOT_ASYNC = "This is not an async iterable: pass toReiterableAsync(source)";
const WRONG_ITEM = "Type 'string' is not assignable to type 'number'";
const NOT_SYNC = "Property '[Symbol.iterator]' is missing in type 'AsyncGenerator";

const MISTAKES = [
  ["mean((function* () { yield 1; })())", ONE_SHOT],
  ["mean(new Map<string, number>().values())", ONE_SHOT],
  ["mean(lib.once([1]))", ONE_SHOT],
  ["mean(value<Iterable<number>>())", UNPROVEN],
  ["last(value<Iterable<number>>())", UNPROVEN],
  ["mean(value<Iterable<number> & { length: number; next(selector: string): unknown }>())", HAS_NEXT],
  ["mean(value<{ [Symbol.iterator](): Generator<number>; unpipe(): void }>())", STREAM],
  ["mean(value<Iterable<string> & { size: number }>())", WRONG_ITEM],
  ["mean(new Set<string>())", WRONG_ITEM],
  ["mean(value<readonly string[]>())", WRONG_ITEM],
  ["mean(lib.replay(['a']))", WRONG_ITEM],
  ["mean(value<lib.Reiterable<string>>())", WRONG_ITEM],
  ["mean(value<AsyncGenerator<number>>())", NOT_SYNC],
  ["send(value<AsyncGenerator<number>>())", ASYNC_ONE_SHOT],
  ["send(value<AsyncIterable<number>>())", ASYNC_ONE_SHOT],
  ["send(value<ReadableStream<number>>())", ASYNC_ONE_SHOT],
  ["send(value<Readable>())", ASYNC_ONE_SHOT],
  ["send(lib.onceAsync([1]))", ASYNC_ONE_SHOT],
  ["send([1])", NOT_ASYNC],
  ["send(lib.replay([1]))", NOT_ASYNC],
  ["send(lib.replayAsync(['a']))", WRONG_ITEM],
  // The compiler names a type in an error as it does in a hover.
  ["value<lib.Reiterable<number>>() satisfies null", "Type 'Reiterable<number>' does not"],
  ["lib.stableAsync([1]) satisfies null", "Type 'AsyncReiterable<number>' does not"],
];

export const MISTAKES_FILE = `import type { Readable } from "node:stream";
import * as lib from "reiterable";
declare function value<T>(): T;
declare function mean(xs: lib.Reiterable<number>): number;
declare function last<T>(xs: lib.Reiterable<T>): T;
declare function send(body: lib.AsyncReiterable<number>): void;
${MISTAKES.map(([call]) => `${call};`).join("\n")}`;

/** Compiles `project`, which has `MISTAKES_FILE` as mistakes.ts. Each error must have its own cause, and no other. */
export async function expectAdvice(tsc, project) {
  const args = [tsc, "--noEmit", "--pretty", "false", "--lib", "esnext,dom,dom.asynciterable"];
  const errors = (await node(args, { cwd: project })).stdout.split(/^mistakes\.ts/m).slice(1);
  const causes = [...new Set(MISTAKES.map(([, cause]) => cause))];
  const found = errors.map((error, at) => [
    MISTAKES[at]?.[0],
    ...causes.filter((each) => error.includes(each)),
  ]);
  expect(found).toEqual(MISTAKES);
}
