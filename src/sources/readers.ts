import { isThenable } from "../shapes.js";
import { PENDING, type Pending } from "./markers.js";

export interface Reader {
  /** How many of its calls are unanswered. */
  readonly size: number;
  /** Answers as many of them as it can. */
  retry(): void;
}

/** The readers of one async source that have calls pending, in the order in which they came. */
export class Readers {
  private readonly owner: { review(): void };
  /** Most sources have one reader at a time, and a field is much faster than a set. */
  private first: Reader | undefined = undefined;
  private others: Set<Reader> | undefined = undefined;
  private isWakeDue = false;

  /** `owner` is told whenever a reader comes or goes. */
  constructor(owner: { review(): void }) {
    this.owner = owner;
  }

  get isEmpty(): boolean {
    return this.first === undefined && this.others === undefined;
  }

  /** The most calls that any one reader has pending. */
  get mostCalls(): number {
    let most = this.first?.size ?? 0;
    for (const { size } of this.others ?? []) most = Math.max(most, size);
    return most;
  }

  add(reader: Reader): void {
    if (this.isEmpty) this.first = reader;
    else (this.others ??= new Set()).add(reader);
    this.owner.review();
  }

  delete(reader: Reader): void {
    if (this.first === reader) this.first = undefined;
    else if (this.others?.delete(reader) && this.others.size === 0) this.others = undefined;
    this.owner.review();
  }

  /** Lets each reader ask again. */
  wake(): void {
    this.first?.retry();
    if (this.others !== undefined) for (const reader of this.others) reader.retry();
  }

  /** Like `wake`, for a change that is made in the middle of a call, such as room in a buffer. */
  wakeSoon(): void {
    if (this.isWakeDue) return;
    this.isWakeDue = true;
    void Promise.resolve().then(() => {
      this.isWakeDue = false;
      this.wake();
    });
  }

  /** Lets a reader wait for a promise as it waits for an item. The result gives `PENDING` until that settles. */
  follow<Value>(value: Value | PromiseLike<Value>): () => Value | Pending {
    if (!isThenable(value)) return () => value;
    let outcome = (): Value | Pending => PENDING;
    void Promise.resolve(value)
      .then(
        (settled) => (outcome = () => settled),
        (error: unknown) =>
          (outcome = () => {
            throw error;
          }),
      )
      .then(() => this.wake());
    return () => outcome();
  }
}
