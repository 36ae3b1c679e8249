import { Relay } from "../protocol/relay.js";
import type { Source } from "../protocol/source.js";
import { invalid, itemIssues, tooFew, tooMany, type Rules } from "./rules.js";
import type { Failure } from "./validator.js";

/** Checks a lazy source as it is read. Throwing closes the source. */
export class CheckingRelay extends Relay<unknown> {
  declare private readonly rules: Rules;

  constructor(source: Source<unknown>, rules: Rules) {
    super(source);
    this.rules = rules;
  }

  override accept(value: unknown, index: number): void | PromiseLike<void> {
    const { item, max } = this.rules;
    if (!item || index >= max) return super.accept(value, index);
    return item
      .async(value)
      .then((outcome) => this.hold(outcome.success ? outcome.data : this.#refuse(outcome, index)));
  }

  finish(count: number): void {
    if (count < this.rules.min) throw invalid([tooFew(this.rules)], this.rules.label);
  }

  /** A sync source comes here by `claim`, and never by `accept`. */
  protected override convert(value: unknown, index: number): unknown {
    const { item, max, label } = this.rules;
    if (index >= max) this.#refuse(undefined, index);
    if (item === undefined) return value;
    const outcome = item.sync(value, label);
    return outcome.success ? outcome.data : this.#refuse(outcome, index);
  }

  #refuse(failure: Failure | undefined, index: number): never {
    const rules = this.rules;
    throw invalid(
      failure ? itemIssues(rules.item!, failure.error.issues, index) : [tooMany(rules)],
      rules.label,
    );
  }
}
