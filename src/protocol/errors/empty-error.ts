import { IterationError } from "./iteration-error.js";

/** An item was required and the source had none. */
export class EmptyError extends IterationError {
  readonly code = "EMPTY" as const;

  constructor(label?: string) {
    super("EmptyError", "is empty: use peekable(source) to check first.", label);
  }
}
