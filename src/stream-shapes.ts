// The kinds of stream. They are told apart by shape, because the root entry imports nothing, and because
// minipass, streamx and readable-stream share no class with Node's own.
import { hasMethod, isAsyncIterable, isIterable, propertyOf } from "./shapes.js";

export interface Emitter {
  on(event: string, listener: (argument: unknown) => void): unknown;
}

export interface WebReader<T> {
  readonly closed?: Promise<unknown>;
  read(): Promise<IteratorResult<T, unknown>>;
  cancel(reason: unknown): Promise<void>;
  releaseLock(): void;
}

export interface WebStream<T> {
  readonly locked?: boolean;
  getReader(): WebReader<T>;
  cancel?(reason: unknown): Promise<void>;
  readonly values?: unknown;
  [Symbol.asyncIterator]?(options?: { preventCancel: boolean }): AsyncIterator<T>;
}

export interface NodeStream<T> extends Emitter, AsyncIterable<T> {
  iterator?(options: { destroyOnReturn: boolean }): AsyncIterator<T>;
  read?(): T | null;
  destroy?(): void;
  readonly destroyed?: boolean;
  /** streamx has this, and is not `destroyed` until its clean-up is over. */
  readonly destroying?: boolean;
  readonly errored?: unknown;
  readonly readableEnded?: boolean;
  readonly readableDidRead?: boolean;
  /** A server's request has these two. */
  readonly method?: unknown;
  readonly socket?: unknown;
  /** minipass has these three. */
  readonly emittedEnd?: boolean;
  readonly flowing?: boolean;
  readonly paused?: boolean;
  /** readable-stream 3 and streamx show their ending nowhere else, and no stream the rest. */
  readonly _readableState?: {
    readonly endEmitted?: boolean;
    readonly ended?: boolean;
    readonly error?: unknown;
    readonly reading?: boolean;
    readonly emitClose?: boolean;
    readonly closeEmitted?: boolean;
  };
}

export interface Readline<T> extends Emitter, AsyncIterable<T> {
  readonly closed?: boolean;
  close(): void;
}

export interface PipeOnlyStream extends Emitter {
  pipe(destination: object): unknown;
  destroy?(): void;
  readonly destroyed?: boolean;
  readonly readable?: boolean;
  readonly writable?: boolean;
  /** form-data sets this when it starts to flow, and stays `writable` until its end. */
  readonly _released?: boolean;
}

function isIterableAtAll(value: unknown): boolean {
  return isAsyncIterable(value) || isIterable(value);
}

/** In Safari a web stream has no iterator. A collection that merely has a `getReader` method has no `locked`. */
export function isWebStream<T>(value: unknown): value is WebStream<T> {
  return (
    hasMethod(value, "getReader") &&
    (typeof propertyOf(value, "locked") === "boolean" || !isIterableAtAll(value))
  );
}

export function isNodeStream<T>(value: unknown): value is NodeStream<T> {
  return hasMethod(value, "pipe") && hasMethod(value, "on") && isAsyncIterable(value);
}

export function isReadline<T>(value: unknown): value is Readline<T> {
  return hasMethod(value, "question") && hasMethod(value, "on") && isAsyncIterable(value);
}

/** An old-style stream, such as form-data's. A stream that can only be written to inherits `pipe` as well. */
export function isPipeOnlyStream(value: unknown): value is PipeOnlyStream {
  if (!hasMethod(value, "pipe") || !hasMethod(value, "on") || isIterableAtAll(value)) return false;
  return propertyOf(value, "readable") !== undefined || !hasMethod(value, "write");
}

/** A stream has one position, however many iterators it hands out. */
export function isStream(value: unknown): boolean {
  return isWebStream(value) || isNodeStream(value) || isReadline(value) || isPipeOnlyStream(value);
}
