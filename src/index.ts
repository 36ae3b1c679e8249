export { BufferLimitError } from "./protocol/errors/buffer-limit-error.js";
export { ConsumedError } from "./protocol/errors/consumed-error.js";
export { EmptyError } from "./protocol/errors/empty-error.js";
export { isIterationError, type AnyIterationError } from "./protocol/errors/is-iteration-error.js";
export { IterationError, type IterationErrorCode } from "./protocol/errors/iteration-error.js";
export { NotIterableError } from "./protocol/errors/not-iterable-error.js";
export { NotReiterableError } from "./protocol/errors/not-reiterable-error.js";
export { UnstableError } from "./protocol/errors/unstable-error.js";
export { ValidationError, type ValidationIssue } from "./protocol/errors/validation-error.js";

export type { Consumed } from "./contracts/types/consumed.js";
export type { AsyncGuarded, Guarded } from "./contracts/types/guarded.js";
export type { AsyncOneShot, OneShot } from "./contracts/types/one-shot.js";
export type {
  AsyncReiterable,
  BrandedReiterable,
  Collection,
  Reiterable,
} from "./contracts/types/reiterable.js";

export { assertAsyncReiterable, assertReiterable } from "./contracts/guards/assert-reiterable.js";
export { isOneShot } from "./contracts/guards/is-one-shot.js";
export { isAsyncReiterable, isReiterable } from "./contracts/guards/is-reiterable.js";

export { borrow, borrowAsync, type AsyncBorrowed, type Borrowed } from "./contracts/borrow.js";
export { consume } from "./contracts/consume.js";
export { first, firstAsync } from "./contracts/first.js";
export { once, onceAsync } from "./contracts/once.js";
export { stable, stableAsync } from "./contracts/stable.js";

export { cycle, cycleAsync } from "./passes/cycle.js";
export { partition, partitionAsync } from "./passes/partition.js";
export { reiterable, reiterableAsync } from "./passes/reiterable.js";
export { replay, replayAsync, type AsyncReplay, type Replay } from "./passes/replay.js";
export { restartable, restartableAsync } from "./passes/restartable.js";
export { tee, teeAsync, type AsyncTeeBranch, type TeeBranch } from "./passes/tee.js";
export { toReiterable, toReiterableAsync } from "./passes/to-reiterable.js";

export { peekable, peekableAsync, type AsyncPeekable, type Peekable } from "./cursors/peekable.js";
export { seekable, seekableAsync, type AsyncSeekable, type Seekable } from "./cursors/seekable.js";
