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
  declare readonly limit: number;
  declare private readonly label: string | undefined;
  declare readonly waits: boolean;

  constructor(async: boolean, options: AsyncBranchOptions) {
    const { whenFull = "throw" } = options;
    checkChoice("whenFull", whenFull, async ? ["throw", "wait"] : ["throw"]);
    this.waits = whenFull === "wait";
    this.label = options.label;
    // With no room at all, branches that wait would wait for each other.
    this.limit = limitOf(options) || +this.waits;
  }

  /** The poll result of a branch that is too far ahead. */
  refuse(): undefined {
    if (this.waits) return undefined;
    throw new BufferLimitError(this.limit, this.label, "limit", ", or read or close the other branch");
  }
}
