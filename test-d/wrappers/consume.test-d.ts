import { consume, once, type Consumed, type OneShot } from "reiterable";
import { expectAssignable, expectType } from "tsd";
import * as f from "../fixtures.js";

const numbers = f.generator();
consume(numbers, (item, index) => expectType<[number, number]>([item, index]));
expectAssignable<Consumed>(numbers);
// @ts-expect-error: a spread
void [...numbers];
// @ts-expect-error: a loop
for (const _ of numbers);
// @ts-expect-error: a step
numbers.next();

let reassigned = once(["a"]);
consume(reassigned, (item) => expectType<string>(item));
reassigned = once(["b"]);
expectType<string[]>([...reassigned]);

declare function drain<T>(it: OneShot<T>): asserts it is Consumed;
export function ownFunction(it: OneShot<number>) {
  drain(it);
  // @ts-expect-error: a spread
  void [...it];
}

export function genericCaller<T>(it: OneShot<T>) {
  consume(it, (item) => expectType<T>(item));
}

// @ts-expect-error: a collection
consume([1], () => {});
// @ts-expect-error: a collection
consume(new Set([1]), () => {});
// @ts-expect-error: branded "many"
consume(f.manyIterator, () => {});
