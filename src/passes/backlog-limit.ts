import { BufferLimitError } from "../protocol/errors/buffer-limit-error.js";
import { checkChoice, limitOf, type LimitOptions } from "../protocol/options.js";

/** The options of `teeAsync` and `partitionAsync`. */
export interface AsyncBranchOptions extends LimitOptions {
  /**
   * What a branch does when it is `limit` items ahead. `"throw"` is the default, because `"wait"` hangs a
   * program that reads one branch after the other. Use `"wait"` for back-pressure on concurrent readers.
   */
  readonly whenFull?: "throw" | "wait" | undefined;
}

/** How far one branch may run ahead of another, and what it meets there. */
export class BacklogLimit {
  readonly limit: number;
  readonly #label: string | undefined;
  readonly #waits: boolean;
  #room: Promise<void> | undefined;
  #wake: (() => void) | undefined;

  constructor(async: boolean, options: AsyncBranchOptions = {}) {
    const { whenFull = "throw" } = options;
    checkChoice("whenFull", whenFull, async ? ["throw", "wait"] : ["throw"]);
    this.#waits = whenFull === "wait";
    this.#label = options.label;
    // With no room at all, branches that wait would wait for each other.
    this.limit = Math.max(limitOf(options), this.#waits ? 1 : 0);
  }

  /** The poll result of a branch that is too far ahead. One that is being closed never waits. */
  refuse(leaving: boolean): undefined {
    if (this.#waits && !leaving) return undefined;
    throw new BufferLimitError(this.limit, this.#label, "limit", ", or read or close the other branch");
  }

  /** Settles when it is worth polling again. */
  room(): Promise<void> {
    return (this.#room ??= new Promise((resolve) => (this.#wake = resolve)));
  }

  wake(): void {
    if (this.#wake === undefined) return;
    this.#wake();
    this.#wake = this.#room = undefined;
  }
}
