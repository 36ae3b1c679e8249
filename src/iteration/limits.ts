import { bufferLimitError, type BufferLimitError, type Purpose } from "../errors/buffer-limit-error.js";
import type { Caller } from "../errors/caller.js";
import { checkChoice, checkCount } from "../errors/misuse.js";
import { propertyOf } from "../shapes.js";
import type { AsyncBranchOptions, LimitOptions } from "../types/options.js";
import { ChunkedBuffer } from "./chunked-buffer.js";

export const DEFAULT_LIMIT = 10_000_000;

/** What `maxBytes` counts for an item. */
function sizeOf(item: unknown): number {
  const size = typeof item === "string" ? item.length : propertyOf(item, "byteLength");
  return typeof size === "number" ? size : 0;
}

/** Keeps each item's size as it was on arrival, because a buffer that is transferred later shrinks to nothing. */
class MeasuredBuffer<T> extends ChunkedBuffer<T> {
  private readonly sizes = new ChunkedBuffer<number>();

  override push(item: T): void {
    const size = sizeOf(item);
    this.sizes.push(size);
    this.bytes += size;
    super.push(item);
  }

  override shift(): T {
    this.bytes -= this.sizes.shift();
    return super.shift();
  }
}

/** The two options with their defaults. It throws if one is out of range. */
export function checkLimits(
  caller: Caller,
  { limit = DEFAULT_LIMIT, maxBytes = Infinity }: LimitOptions = {},
): { limit: number; maxBytes: number } {
  return { limit: checkCount(caller, "limit", limit), maxBytes: checkCount(caller, "maxBytes", maxBytes) };
}

/**
 * A wrapper's `limit` and `maxBytes`. Only reading an item shows whether there is one, and how big it is. So a
 * wrapper reads first and asks afterwards, and its buffer may hold one item too many.
 */
export class Limits {
  /** Whether there is a `maxBytes`. Without one, no item is measured. */
  readonly countsBytes: boolean;
  private readonly caller: Caller;
  private readonly limit: number;
  private readonly maxBytes: number;

  constructor(caller: Caller, options?: LimitOptions) {
    const { limit, maxBytes } = checkLimits(caller, options);
    this.caller = caller;
    this.limit = limit;
    this.maxBytes = maxBytes;
    this.countsBytes = maxBytes !== Infinity;
  }

  /** A buffer that counts bytes if there is a limit on them. */
  createBuffer<T>(): ChunkedBuffer<T> {
    return this.countsBytes ? new MeasuredBuffer() : new ChunkedBuffer();
  }

  sizeOf(item: unknown): number {
    return this.countsBytes ? sizeOf(item) : 0;
  }

  allows(count: number, bytes: number): boolean {
    return count <= this.limit && (bytes === 0 || bytes <= this.maxBytes);
  }

  /** The error for `count` items that `allows` refused. */
  error(purpose: Purpose, count: number): BufferLimitError {
    return count > this.limit
      ? bufferLimitError(purpose, "limit", this.limit, this.caller)
      : bufferLimitError(purpose, "maxBytes", this.maxBytes, this.caller);
  }
}

/** Whether a branch that is too far ahead waits. Only an async one can. */
export function waitsWhenFull(caller: Caller, { whenFull = "throw" }: AsyncBranchOptions = {}): boolean {
  checkChoice(caller, "whenFull", whenFull, caller.isAsync ? ["throw", "wait"] : ["throw"]);
  return whenFull === "wait";
}
