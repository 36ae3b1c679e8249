import { types } from "node:util";
import { deliverSettled, type AsyncResult, type Step } from "./async-results.js";
import { locationOf } from "./places/frame.js";
import type { Place } from "./places/place.js";
import type { Trace } from "./places/trace.js";
import type { Ending, SourceKind } from "./reporting/finding.js";
import { report } from "./reporting/report.js";
import { settings } from "./settings.js";

export type Call = "next" | "return" | "throw";

/** What is known about a source that is read one step at a time. */
export class History {
  itemsRead = 0;
  /** How many passes got an item. More than one means that the source is shared or resumed on purpose. */
  passesWithItems = 0;
  hasReachedEnd = false;
  newestPass: Pass | undefined;
  lastReader: Pass | undefined;
  /** The pass that left nothing for later ones. */
  spentBy: { pass: Pass; ending: Ending } | undefined;
  /** The async calls whose results have not been looked at, oldest first. */
  unseenResults: AsyncResult[] | undefined;

  constructor(readonly kind: SourceKind) {}
}

/** One traversal: a loop, a helper, a reader or a pipe. */
export class Pass {
  /** Set if stopping this pass is meant to leave the rest to another, as with `preventCancel`. */
  leavesRest = false;
  /** How often the program has called `next()` itself, as it does to take a header, after the first read. */
  readsByHand = 0;
  private hasStarted = false;
  private itemsRead = 0;

  constructor(
    readonly history: History,
    readonly trace: Trace,
  ) {}

  /** Comes before each read. Asking for an iterator is harmless, so it is the first read that is judged. */
  beforeRead(): void {
    const { history } = this;
    history.lastReader = this;
    if (this.hasStarted) return;
    this.hasStarted = true;
    if (history.unseenResults) {
      deliverSettled(history.unseenResults);
      void Promise.resolve().then(() => this.reportIfSpent());
    } else {
      this.reportIfSpent();
    }
  }

  private afterRead(isDone: boolean | undefined): void {
    const { history } = this;
    if (isDone) {
      history.hasReachedEnd = true;
      if (this.itemsRead > 0) this.spend("exhausted");
      return;
    }
    if (this.itemsRead++ === 0) history.passesWithItems++;
    history.itemsRead++;
    history.spentBy = undefined;
  }

  /** The source was closed or broke, so whatever it still held is lost. */
  cutShort(ending: Ending): void {
    if (!this.history.hasReachedEnd) this.spend(ending);
  }

  /** Learns the result of an async call, and returns the promise to give to the caller. */
  observe(promise: Promise<Step>, call: Call): Promise<Step> {
    // A spy may give anything.
    if (!types.isPromise(promise)) return promise;
    const { history } = this;
    const last = history.unseenResults?.at(-1);
    if (call === "next" && last?.reader === this && this.itemsRead > 0) {
      // Of a run of reads, only the first and the last are looked at. Those between are taken to be items.
      last.promise = promise;
      this.afterRead(false);
      return promise;
    }
    const onResult = (step: Step): void => this.record(call, step);
    // A web stream that has failed gives its error to every later pass, which is not silent.
    const onError = (): void => void (history.kind === "web stream" || this.cutShort("failed"));
    if (settings.shouldThrow) {
      return promise.then(
        (step) => (onResult(step), step),
        (error: unknown) => {
          onError();
          throw error;
        },
      );
    }
    deliverSettled((history.unseenResults ??= []));
    history.unseenResults.push({ promise, reader: call === "next" ? this : undefined, onResult, onError });
    return promise;
  }

  record(call: Call, step: Step | undefined): void {
    if (step?.done && call !== "next") this.cutShort("closed");
    else this.afterRead(step?.done);
  }

  spend(ending: Ending): void {
    if (!this.leavesRest) this.history.spentBy ??= { pass: this, ending };
  }

  private reportIfSpent(): void {
    const { kind, spentBy, itemsRead, passesWithItems } = this.history;
    if (!spentBy || spentBy.pass === this) return;
    const { pass, ending } = spentBy;
    const isLegal = (first: Place, second: Place): boolean =>
      // One loop that takes batch after batch, or that several workers run, has come to the end.
      (passesWithItems > 1 && locationOf(first.frame) === locationOf(second.frame)) ||
      // A function asked for more header items than there were, and now loops over the rest.
      (ending === "exhausted" && pass.readsByHand >= pass.itemsRead && areInOneFunction(first, second));
    report({ kind, ending, itemsRead, first: pass.trace, second: this.trace, isLegal });
  }
}

function areInOneFunction({ innermost: first }: Place, { innermost: second }: Place): boolean {
  return (
    first?.file === second?.file && first?.name === second?.name && locationOf(first) !== locationOf(second)
  );
}
