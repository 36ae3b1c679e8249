import { IterationError } from "./iteration-error.js";

export type ConsumedReason = "exhausted" | "closed" | "failed" | "in-use";

/** How far a source has been used. It holds no item, so it may outlive the wrapper that wrote it. */
export interface Usage {
  state: ConsumedReason;
  itemsRead: number;
  /** Its stack shows where the first traversal began. */
  trace?: Error | undefined;
}

const PROBLEMS = {
  exhausted: "was already read to its end",
  closed: "was closed early, as break, destructuring and take() do",
  failed: "failed on an earlier read",
  "in-use": "is being read elsewhere, or from inside its own source",
};

/** A one-shot source was used again. When it was traced, `cause.stack` shows the first traversal. */
export class ConsumedError extends IterationError {
  readonly code = "CONSUMED" as const;
  readonly reason: ConsumedReason;
  /** How many items were read before. 0 if the source was read out of this library's sight. */
  readonly itemsRead: number;

  constructor({ state, itemsRead, trace }: Usage, label?: string) {
    super(
      "ConsumedError",
      `${PROBLEMS[state]} (items read: ${itemsRead}). For a second pass, wrap it once in replay(source), or use ` +
        "reiterable(() => source()). To resume on purpose, loop over borrow(iterator). Each has an Async twin.",
      label,
      trace,
    );
    this.reason = state;
    this.itemsRead = itemsRead;
  }
}
