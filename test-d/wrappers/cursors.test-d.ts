import { peekable, peekableAsync, seekable, seekableAsync } from "reiterable";
import type { AsyncOneShot, OneShot, Reiterable } from "reiterable";
import { expectAssignable, expectError, expectNotAssignable, expectType } from "tsd";

const tokens = peekable<string | number>([]);
expectType<string | number | undefined>(tokens.peek(1));
expectType<string | undefined>(tokens.nextIf((token) => typeof token === "string"));
expectType<string | number | undefined>(tokens.current);
expectError(tokens.pushBack(true));
expectError((tokens.position = 0));
expectAssignable<OneShot<string | number>>(tokens);
expectNotAssignable<Reiterable<string | number>>(tokens);

expectType<number>(seekable("ab").seek(1));
expectType<string | undefined>(seekable("ab").previous());
expectType<Promise<boolean>>(peekableAsync([1]).hasNext());
expectType<Promise<number | undefined>>(peekableAsync([1]).nextIf(async (n) => n > 0));
expectType<Promise<number>>(seekableAsync("ab").seek(1));
expectAssignable<AsyncOneShot<string>>(seekableAsync("ab"));
