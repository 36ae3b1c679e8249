import { IterationError } from "./iteration-error.js";

/** A read needs more buffering than was allowed. No item is lost. */
export class BufferLimitError extends IterationError {
  readonly code = "BUFFER_LIMIT" as const;
  /** The value of the option that was reached. */
  declare readonly limit: number;

  constructor(limit: number, label?: string, option = "limit", otherCure = "") {
    super("BufferLimitError", `needs more than its ${option} of ${limit}: raise it${otherCure}.`, label);
    this.limit = limit;
  }
}
