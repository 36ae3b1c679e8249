import { ignore } from "../../ignore.js";

/** `setTimeout` takes any longer delay for 1. */
const LONGEST_DELAY = 2_147_483_647;

/** What a closer needs to know of the source that it waits for. */
export interface AwaitedSource {
  readonly closeTimeout: number;
  /** Whether it is in a read, or may yet start one. */
  readonly mayGetStuck: boolean;
  /** Whether it is in a read, as opposed to its clean-up. */
  readonly isStuck: boolean;
  /** The reason, in a box, once its signal is aborted. */
  findAbort(): { readonly reason: unknown } | undefined;
  /** Calls `closer` after each answer of the input, and on an abort. */
  addCloser(closer: () => void): void;
  /** Returns whether `closer` was still there. */
  removeCloser(closer: () => void): boolean;
}

/**
 * One close, and the waiting for it. This has the library's only timer. The close itself goes on whether or not
 * anybody waits, so the timer decides only how long a closer does.
 */
export class Closing<Answer> {
  readonly #source: AwaitedSource;
  readonly #finished: Promise<undefined>;
  /** The answer or the error, until a closer has had it. */
  #outcome: Promise<Answer> | undefined;

  constructor(source: AwaitedSource, work: Promise<Answer>) {
    this.#source = source;
    this.#finished = work.then(ignore, ignore);
    this.#outcome = work;
  }

  /**
   * Waits for the close. The first closer that sees it finish gets its outcome, and any other `undefined`.
   * The wait ends early if the source is stuck in a read after `closeTimeout`, or with the reason of an abort.
   */
  wait(onTimeout: () => void = ignore): Promise<Answer | undefined> {
    const source = this.#source;
    // An earlier abort has closed the source already, and to throw here would hide the error that it caused.
    if (source.findAbort()) return Promise.resolve(undefined);

    return new Promise((resolve, reject) => {
      let timer: ReturnType<typeof setTimeout> | undefined;
      let isOverdue = false;

      function stopWaiting(): boolean {
        clearTimeout(timer);
        return source.removeCloser(check);
      }
      function check(): void {
        const abort = source.findAbort();
        if (abort && stopWaiting()) return reject(abort.reason);
        if (isOverdue && source.isStuck && stopWaiting()) resolve(void onTimeout());
      }
      function becomeOverdue(): void {
        isOverdue = true;
        check();
      }

      source.addCloser(check);
      if (source.mayGetStuck && source.closeTimeout !== Infinity)
        timer = setTimeout(becomeOverdue, Math.min(source.closeTimeout, LONGEST_DELAY));
      void this.#finished.then(() => stopWaiting() && resolve(this.#takeOutcome()));
    });
  }

  #takeOutcome(): Promise<Answer> | undefined {
    const outcome = this.#outcome;
    this.#outcome = undefined;
    return outcome;
  }
}
