import { IterationError } from "./iteration-error.js";

/** Two passes over one source disagreed. */
export class UnstableError extends IterationError {
  readonly code = "UNSTABLE" as const;
  /** The first position at which they differed. */
  readonly index: number;

  constructor(index: number, label?: string) {
    super(
      "UnstableError",
      `differed between two passes at index ${index}: it changes or drains as it is read. Cache one pass with replay(source).`,
      label,
    );
    this.index = index;
  }
}
