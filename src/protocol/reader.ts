import type { Source } from "./source.js";

/**
 * One position in a source, written without knowing whether that source is sync or async. The iterator on
 * top calls `poll`, and `pull` for as long as there is no answer. An async one awaits each pull.
 */
export interface Reader<T> {
  readonly source: Source<unknown>;
  /** The next result, or `undefined` if a pull must come first. It never calls into the source. */
  poll(): IteratorResult<T, unknown> | undefined;
  pull(argument?: unknown, method?: "throw"): void | Promise<void>;
  /** This reader asks for no further item. Returns what closing the source gave, if it came to that. */
  close(value?: unknown): unknown;
  /** Follows `close` once no read is in flight: let go of what is held. */
  release?(): void;
  /** A close is on its way, so stop waiting for other readers. */
  leave?(): void;
  /** Whether `throw()` goes on to the source, instead of closing this reader. */
  takesThrow?(): boolean;
}
