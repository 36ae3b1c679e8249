/** The option that every wrapper takes. */
export interface LabelOptions {
  /** Names the source in errors. */
  readonly label?: string | undefined;
}

/** An `AbortSignal`. It is spelled out so that these declarations need neither the DOM's types nor Node's. */
export interface Signal {
  readonly aborted: boolean;
  readonly reason: unknown;
  addEventListener(type: "abort", listener: () => void): void;
  removeEventListener(type: "abort", listener: () => void): void;
}

/** The options that every async wrapper takes. */
export interface AsyncOptions extends LabelOptions {
  /** Aborting it closes the source, and rejects pending and later reads with `signal.reason`. `null` is none. */
  readonly signal?: Signal | null | undefined;
  /**
   * How many milliseconds a close waits for a source that is stuck in a read. Defaults to 1,000, and may be 0 or
   * `Infinity`. The close goes on after that, and so does a pending read of a one-shot.
   */
  readonly closeTimeout?: number | undefined;
}

/** The options of a wrapper that buffers. */
export interface LimitOptions extends LabelOptions {
  /** The most items to buffer before `BUFFER_LIMIT`. Defaults to 10,000,000; `Infinity` lifts it. */
  readonly limit?: number | undefined;
  /**
   * The most bytes to buffer before `BUFFER_LIMIT`, counting the `byteLength` of binary items and the
   * length of strings. It has no default, so set it for any source whose size you do not control.
   */
  readonly maxBytes?: number | undefined;
}

/** The options of an async wrapper that buffers. */
export interface AsyncLimitOptions extends LimitOptions, AsyncOptions {}

/** The options of `teeAsync` and `partitionAsync`. */
export interface AsyncBranchOptions extends AsyncLimitOptions {
  /**
   * What a branch does when it is `limit` or `maxBytes` ahead. `"throw"` is the default, because `"wait"` hangs
   * a program that reads one branch after the other. Use `"wait"` for back-pressure on concurrent readers.
   */
  readonly whenFull?: "throw" | "wait" | undefined;
}
