import { IterationError } from "./iteration-error.js";

/** An item was required and the source had none. */
export class EmptyError extends IterationError {
  readonly code = "EMPTY" as const;

  constructor(label?: string) {
    super(
      "EmptyError",
      "is empty, so it has no first item. To ask first, use peekable(source).hasNext().",
      label,
    );
  }
}
