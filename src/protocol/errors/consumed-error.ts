import { IterationError } from "./iteration-error.js";

export type ConsumedReason = "exhausted" | "closed" | "failed" | "in-use";

/** How far a source has been used. It holds no item, so it may outlive the wrapper that wrote it. */
export interface Usage {
  state: ConsumedReason;
  itemsRead: number;
  /** Its stack shows where the first traversal began. */
  trace?: Error | undefined;
}

/** A one-shot source was used again. When it was traced, `cause.stack` shows the first traversal. */
export class ConsumedError extends IterationError {
  readonly code = "CONSUMED" as const;
  declare readonly reason: ConsumedReason;
  /** How many items were read before. 0 if the source was read out of this library's sight. */
  declare readonly itemsRead: number;

  constructor({ state, itemsRead, trace }: Usage, label?: string) {
    super(
      "ConsumedError",
      `was consumed (${state}, items read: ${itemsRead}): use replay(source) or reiterable(factory) for a second pass, or borrow(source) to resume, also after break.`,
      label,
      trace,
    );
    this.reason = state;
    this.itemsRead = itemsRead;
  }
}
