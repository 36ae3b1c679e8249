// Every state that closing goes through, and every move between two of them. docs/architecture.md draws both tables.

type Moves<State extends string, Event extends string> = Record<State, Partial<Record<Event, State>>>;

export type IteratorState = "open" | "closing" | "abandoned" | "closed";
export type IteratorEvent = "close" | "timeOut" | "finish";

/** An async one-shot. `AsyncOneShot` makes these moves. */
export const ITERATOR_MOVES: Moves<IteratorState, IteratorEvent> = {
  /** It takes calls. `return()` or `throw()` closes it. */
  open: { close: "closing" },
  /** It answers the calls that were made before the close, and refuses later ones. */
  closing: { finish: "closed", timeOut: "abandoned" },
  /** Its calls get `done`. Only a pass over a cache times out, because the cache keeps the item. */
  abandoned: { finish: "closed" },
  /** No call is pending, and it holds no item. */
  closed: {},
};

export type SourceState = "open" | "draining" | "stopping" | "abandoned" | "closed" | "aborted";
export type SourceEvent = "close" | "stop" | "timeOut" | "finish" | "abort";

/** An async source. `Lifecycle` makes these moves. */
export const SOURCE_MOVES: Moves<SourceState, SourceEvent> = {
  /** Its last reader closes it. The `close()` of a cache, or a check that fails, stops it. */
  open: { close: "draining", stop: "stopping", abort: "aborted" },
  /** No reader takes calls any more. The input is still read, for the calls that are pending. */
  draining: { stop: "stopping", abort: "aborted" },
  /** The input has been told to close. What it still answers is handed on. */
  stopping: { finish: "closed", timeOut: "abandoned", abort: "aborted" },
  /** The passes that waited get `CONSUMED`. Only a cache times out, because its passes were not closed. */
  abandoned: { finish: "closed", abort: "aborted" },
  /** The input has cleaned up, and nobody waits. */
  closed: { abort: "aborted" },
  /** Every read gets `signal.reason`. */
  aborted: {},
};

/** Holds one state, which starts as "open" and changes only as its table says. */
export class StateMachine<State extends string, Event extends string> {
  state: State | "open" = "open";
  private readonly moves: Moves<State | "open", Event>;

  constructor(moves: Moves<State | "open", Event>) {
    this.moves = moves;
  }

  /** Returns whether the table has this move from the present state. If not, nothing changes. */
  move(event: Event): boolean {
    const next = this.moves[this.state][event];
    if (next !== undefined) this.state = next;
    return next !== undefined;
  }
}
