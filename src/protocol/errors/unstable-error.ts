import { IterationError } from "./iteration-error.js";

/** Two passes over one source disagreed. */
export class UnstableError extends IterationError {
  readonly code = "UNSTABLE" as const;
  /** The first position at which they differed. */
  declare readonly index: number;

  constructor(index: number, label?: string) {
    super("UnstableError", `differed on a second pass at index ${index}: use replay(source).`, label);
    this.index = index;
  }
}
