import type { Parsed, Payload, Schema } from "../internals.js";
import { finalize, invalidError } from "../messages/invalid.js";
import { findRefusal } from "../messages/refusal.js";
import { withScope } from "../scope.js";
import { refusePromise, throwExplained } from "../sync-parse.js";

/** One argument, or the result, of a function under contract. */
export class Boundary {
  readonly #schema: Schema;
  readonly #label: string;

  constructor(schema: Schema, label: string) {
    this.#schema = schema;
    this.#label = label;
  }

  parse(value: unknown): Payload {
    let parsed;
    try {
      parsed = refusePromise(this.#run(value, false));
    } catch (error) {
      throwExplained(error, `${this.#label} has an async schema. Use contractAsync() instead.`);
    }
    return this.#accept(parsed);
  }

  /** The value stays in its payload, so that an argument that is a promise is not awaited on the way. */
  async parseAsync(value: unknown): Promise<Payload> {
    return this.#accept(await this.#run(value, true));
  }

  #run(value: unknown, isAsync: boolean): Parsed {
    return withScope(this.#label, isAsync, (context) =>
      this.#schema._zod.run({ value, issues: [] }, context),
    );
  }

  #accept(parsed: Payload): Payload {
    if (parsed.issues.length === 0) return parsed;
    const issues = finalize(parsed.issues, {});
    throw findRefusal(issues) ?? invalidError(this.#schema, issues, this.#label);
  }
}
