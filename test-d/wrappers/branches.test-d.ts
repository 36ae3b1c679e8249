import { cycle, cycleAsync, partition, partitionAsync, tee, teeAsync } from "reiterable";
import type { AsyncGuarded, AsyncTeeBranch, Guarded, OneShot, Reiterable, TeeBranch } from "reiterable";
import { expectAssignable, expectError, expectNotAssignable, expectType } from "tsd";
import * as f from "../fixtures.js";

type Branch = TeeBranch<number>;
declare const count: number;
declare const mixed: Iterable<string | number>;

expectType<[Branch, Branch]>(tee(f.generator()));
expectType<[Branch, Branch]>(tee(f.generator(), undefined, { limit: 1 }));
expectType<[Branch, Branch, Branch]>(tee(f.generator(), 3));
expectType<Branch[]>(tee(f.generator(), count));
expectType<Branch[]>(tee(f.generator(), 1000));
expectType<Branch>(tee([1])[0].fork());
expectType<[AsyncTeeBranch<number>]>(teeAsync(f.webStream, 1, { whenFull: "wait" }));
expectAssignable<OneShot<number>>(tee([1])[0]);
expectNotAssignable<Reiterable<number>>(tee([1])[0]);
expectError(tee([1], 2, { whenFull: "wait" }));

expectType<[Guarded<string>, Guarded<number>]>(partition(mixed, (item) => typeof item === "string"));
expectType<[Guarded<number>, Guarded<number>]>(partition([1], (n) => n > 0));
expectType<[Guarded<number>, Guarded<number>]>(partition([1], (n): n is number => n > 0));
expectType<[AsyncGuarded<string>, AsyncGuarded<number>]>(
  partitionAsync(mixed, (item) => typeof item === "string"),
);
expectType<[AsyncGuarded<number>, AsyncGuarded<number>]>(partitionAsync(f.webStream, async (n) => n > 0));

expectType<Guarded<number>>(cycle([1]));
expectType<AsyncGuarded<number>>(cycleAsync(f.asyncGenerator()));
