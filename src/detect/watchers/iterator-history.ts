import { History } from "../passes.js";
import type { SourceKind } from "../reporting/finding.js";

export class IteratorHistory extends History {
  /** The `next` that the detector last gave the iterator. Any other is the program's own, such as a spy. */
  installedNext: unknown;

  /** `methods` has the iterator's real `next`, `return` and `throw`. */
  constructor(
    kind: SourceKind,
    readonly methods: object,
  ) {
    super(kind);
  }
}

class Existing {
  /** Returning an object makes it the `this` of a subclass, which then adds its fields to it. */
  constructor(object: object) {
    return object;
  }
}

/**
 * Keeps an iterator's history in a private field of that iterator. The program cannot see the field, and it
 * costs the garbage collector far less than a WeakMap with an entry for each short generator.
 */
export class HistoryField extends Existing {
  readonly #history: IteratorHistory;

  private constructor(iterator: object, history: IteratorHistory) {
    super(iterator);
    this.#history = history;
  }

  static attach(iterator: object, history: IteratorHistory): void {
    new HistoryField(iterator, history);
  }

  static of(value: unknown): IteratorHistory | undefined {
    return typeof value === "object" && value !== null && #history in value ? value.#history : undefined;
  }
}
