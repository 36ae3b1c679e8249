import { IterationError } from "./iteration-error.js";

/** A read needs more buffering than was allowed. No item is lost. */
export class BufferLimitError extends IterationError {
  readonly code = "BUFFER_LIMIT" as const;
  /** The value of the option that was reached. */
  readonly limit: number;

  constructor(limit: number, label?: string, option = "limit", otherCure = "use reiterable(() => source())") {
    super(
      "BufferLimitError",
      `needs more buffering than { ${option}: ${limit} } allows. Raise it, or ${otherCure}.`,
      label,
    );
    this.limit = limit;
  }
}
