import { Relay } from "../protocol/relay.js";
import type { Source } from "../protocol/source.js";
import { invalid, itemIssues, tooFew, tooMany, type Rules } from "./rules.js";
import type { Outcome } from "./validator.js";

/** Checks a lazy source as it is read. Throwing from `accept` closes the source. */
export class CheckingRelay extends Relay<unknown> {
  readonly #rules: Rules;
  readonly #async: boolean;

  constructor(source: Source<unknown>, rules: Rules, async: boolean) {
    super(source);
    this.#rules = rules;
    this.#async = async;
  }

  override accept(value: unknown, index: number): void | PromiseLike<void> {
    const { item, max, label } = this.#rules;
    if (index >= max) throw invalid([tooMany(this.#rules)], label);
    if (!item) return super.accept(value);
    return this.#async ? this.#checkAsync(value, index) : this.#pass(item.sync(value, label), index);
  }

  finish(count: number): void {
    if (count < this.#rules.min) throw invalid([tooFew(this.#rules)], this.#rules.label);
  }

  async #checkAsync(value: unknown, index: number): Promise<void> {
    return this.#pass(await this.#rules.item!.async(value), index);
  }

  #pass(outcome: Outcome, index: number): void | PromiseLike<void> {
    if (outcome.success) return super.accept(outcome.data);
    throw invalid(itemIssues(this.#rules.item!, outcome.error.issues, index), this.#rules.label);
  }
}
