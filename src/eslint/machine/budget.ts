/** Syntax nodes that one explored function may visit, with all that it calls. */
const FUEL = 50_000;

/** Fuel kept back from calls, so that the explored function itself is still read to its end. */
const RESERVE = 44_000;

/** Deeper syntax is skipped, well before the call stack would overflow. */
const MAX_NESTING = 500;

/** The work that is left for the function being explored. */
export class Budget {
  #fuel = FUEL;
  #reserve = RESERVE;
  #nesting = 0;

  get allowsCalls(): boolean {
    return this.#fuel > this.#reserve;
  }

  refill(): void {
    this.#fuel = FUEL;
  }

  /** Pays for a step, and says whether it may run. If it may, `finish` must follow. */
  begin(surcharge: number): boolean {
    this.#fuel -= this.#fuel > RESERVE ? 1 + surcharge : 1;
    if (this.#fuel <= 0 || this.#nesting >= MAX_NESTING) return false;
    this.#nesting++;
    return true;
  }

  finish<T>(result: T): T {
    this.#nesting--;
    return result;
  }

  /** Runs `body`, which has no more of its calls followed once it has used `fuel`. */
  limitedTo<T>(fuel: number, body: () => T): T {
    const outer = this.#reserve;
    this.#reserve = Math.max(outer, this.#fuel - fuel);
    const result = body();
    this.#reserve = outer;
    return result;
  }
}
