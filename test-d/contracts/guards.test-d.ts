import {
  assertAsyncReiterable,
  assertReiterable,
  isAsyncReiterable,
  isOneShot,
  isReiterable,
} from "reiterable";
import type { AsyncReiterable, OneShot, Reiterable } from "reiterable";
import { expectAssignable, expectType } from "tsd";

export function unproven<T>(xs: Iterable<T>, stream: AsyncIterable<T>) {
  if (isReiterable(xs)) expectType<Reiterable<T>>(xs);
  else expectType<Iterable<T>>(xs);
  if (isOneShot(xs)) expectType<OneShot<T>>(xs);
  else expectType<Iterable<T>>(xs);
  if (isAsyncReiterable(stream)) expectType<AsyncReiterable<T>>(stream);
  else expectType<AsyncIterable<T>>(stream);
}

export function asserted(xs: Iterable<number> | undefined, stream: AsyncIterable<string>, x: unknown) {
  assertReiterable(xs, "xs");
  expectType<Reiterable<number>>(xs);
  assertAsyncReiterable(stream);
  expectType<AsyncReiterable<string>>(stream);
  assertReiterable(x);
  expectType<Reiterable<unknown>>(x);
}

export function anything(x: unknown, y: any) {
  if (isReiterable(x)) expectType<Reiterable<unknown>>(x);
  else expectType<unknown>(x);
  if (isOneShot(x)) expectType<OneShot<unknown>>(x);
  if (isAsyncReiterable(x)) expectType<AsyncReiterable<unknown>>(x);
  if (!isReiterable(y)) expectType<any>(y);
}

export function unions(xs: number[] | Generator<number>, mixed: Iterable<number> | boolean) {
  if (isReiterable(xs)) {
    expectAssignable<Reiterable<number>>(xs);
    expectType<number[]>([...xs]);
  } else expectType<number[] | Generator<number>>(xs);
  if (isReiterable(mixed)) expectType<number[]>([...mixed]);
  else expectType<Iterable<number> | boolean>(mixed);
}

// A value that has the type can still fail at run time, so the false branch is not `never`.
export function alreadyTyped(xs: Reiterable<number>, list: number[], it: Generator<number>) {
  if (!isReiterable(xs)) expectType<Reiterable<number>>(xs);
  if (!isReiterable(list)) expectType<number[]>(list);
  if (!isOneShot(it)) expectType<Generator<number>>(it);
  assertReiterable(list);
  expectType<number[]>(list);
}
