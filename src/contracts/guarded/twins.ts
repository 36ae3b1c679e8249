import { AsyncSource } from "../../protocol/async-source.js";
import type { Reader } from "../../protocol/reader.js";
import type { Source, SourceOptions } from "../../protocol/source.js";
import { SyncSource } from "../../protocol/sync-source.js";
import { AsyncGuard } from "./async-guard.js";
import { AsyncGuardedIterator } from "./async-guarded-iterator.js";
import { Guard, type GuardMode } from "./guard.js";
import { GuardedIterator } from "./guarded-iterator.js";
import { iteratorKey } from "./link-prototype.js";

/** All that differs between a wrapper and its async twin. Each wrapper is written once, against this. */
export interface Twin {
  readonly async: boolean;
  readonly Source: new <T>(value: unknown, options: SourceOptions) => Source<T>;
  readonly Guard: typeof Guard;
  /** Takes a guard of the class above. */
  readonly Iterator: new (guard: never) => object;
}

export const SYNC: Twin = { async: false, Source: SyncSource, Guard, Iterator: GuardedIterator };
export const ASYNC: Twin = {
  async: true,
  Source: AsyncSource,
  Guard: AsyncGuard,
  Iterator: AsyncGuardedIterator,
};

/** A guarded one-shot over the reader. */
export function oneShotOf<T>(twin: Twin, reader: Reader<T>, mode?: GuardMode): object {
  return new twin.Iterator(new twin.Guard(reader, mode) as never);
}

/** A branded re-iterable that gives each pass a reader of its own. */
export function reiterableOf<T>(twin: Twin, startPass: () => Reader<T>): object {
  return {
    "~passes": "many",
    [iteratorKey(twin.async)]: () => oneShotOf(twin, startPass()),
  };
}
