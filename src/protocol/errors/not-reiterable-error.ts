import { IterationError } from "./iteration-error.js";

export type NotReiterableReason = "one-shot" | "shared-cursor" | "unproven";

const PROBLEMS = {
  "one-shot": "can be iterated only once",
  "shared-cursor": "hands every pass the same iterator",
  unproven: "is not known to allow a second pass",
};

/** The value is iterable, but a second pass over it is not safe. */
export class NotReiterableError extends IterationError {
  readonly code = "NOT_REITERABLE" as const;
  readonly reason: NotReiterableReason;

  constructor(reason: NotReiterableReason, label?: string, async = false) {
    const twin = async ? "Async" : "";
    const vouch = reason === "unproven" ? ` If it does, use stable${twin}(source).` : "";
    super(
      "NotReiterableError",
      `${PROBLEMS[reason]}.${vouch} Cache it with replay${twin}(source), or make each pass anew with reiterable${twin}(() => source()).`,
      label,
    );
    this.reason = reason;
  }
}
