import { isIterationError, type ConsumedError, type IterationError, type ValidationError } from "reiterable";
import { expectAssignable, expectError, expectType } from "tsd";

declare const error: unknown;

if (isIterationError(error, "CONSUMED")) {
  expectType<ConsumedError>(error);
  expectType<"CONSUMED">(error.code);
  expectType<"exhausted" | "closed" | "failed" | "in-use">(error.reason);
}
if (isIterationError(error)) {
  expectAssignable<IterationError>(error);
  if (error.code === "INVALID") expectType<ValidationError>(error);
}
expectError(isIterationError(error, "SPENT"));
