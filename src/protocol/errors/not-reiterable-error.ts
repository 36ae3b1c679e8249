import { IterationError } from "./iteration-error.js";

export type NotReiterableReason = "one-shot" | "shared-cursor" | "unproven";

/** The value is iterable, but a second pass over it is not safe. */
export class NotReiterableError extends IterationError {
  readonly code = "NOT_REITERABLE" as const;
  declare readonly reason: NotReiterableReason;

  constructor(reason: NotReiterableReason, label?: string, async?: boolean) {
    const twin = async ? "Async" : "";
    const vouch = reason === "unproven" ? `stable${twin}(source), ` : "";
    super(
      "NotReiterableError",
      `is not safe for a second pass (${reason}): use ${vouch}replay${twin}(source) or reiterable${twin}(factory).`,
      label,
    );
    this.reason = reason;
  }
}
