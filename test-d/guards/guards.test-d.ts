import {
  assertAsyncReiterable,
  assertReiterable,
  isAsyncReiterable,
  isOneShot,
  isReiterable,
} from "reiterable";
import type { AsyncReiterable, OneShot, Reiterable } from "reiterable";
import { expectType } from "tsd";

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
  if (isReiterable(xs)) expectType<number[]>(xs);
  else expectType<Generator<number>>(xs);
  if (isOneShot(xs)) expectType<Generator<number>>(xs);
  else expectType<number[]>(xs);
  assertReiterable(xs);
  expectType<number[]>(xs);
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

export function genericUnions<T>(xs: Set<T> | Generator<T> | undefined, ys: Reiterable<T> | OneShot<T>) {
  if (isReiterable(xs)) expectType<Set<T>>(xs);
  else expectType<Generator<T> | undefined>(xs);
  if (isReiterable(ys)) expectType<T[]>([...ys]);
  else expectType<OneShot<T>>(ys);
}

// The type may be wrong about a value, so what it rules out is still usable.
export function ruledOut(it: IterableIterator<number>, list: number[]) {
  if (isReiterable(it)) expectType<number[]>([...it]);
  if (isOneShot(list)) expectType<number[]>([...list]);
}

export function assertedGenerics<T, Xs extends Iterable<T>, List extends T[]>(
  xs: Xs,
  list: List,
  loose: any,
) {
  assertReiterable(xs);
  expectType<T[]>([...xs]);
  assertReiterable(list);
  expectType<number>(list.length);
  assertReiterable(loose);
  expectType<Reiterable<unknown>>(loose);
}
