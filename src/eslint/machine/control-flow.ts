import { State } from "../values/state.js";
import type { Value } from "../values/value.js";
import type { Context } from "./context.js";

/** A path that left its statement early, waiting for the construct that takes it up. */
export interface Exit {
  readonly type: "break" | "continue" | "return" | "throw" | "yield";
  readonly label?: string;
  readonly state: State;
}

/** The path that is being run, and those that wait to be taken up again. */
export class ControlFlow {
  state: State = new State();
  exits: Exit[] = [];
  /** The time of the running function, which each `await` moves on. */
  time = 0;
  /** Which call this is of a function that outside code may call again. */
  round = 0;
  /** A loop turn that adds to neither of these need not be repeated. */
  passCount = 0;
  skippedBranches = 0;
  #latestTime = 0;

  /** Goes on from the point where some paths meet. */
  continueFrom(...states: State[]): void {
    this.state = State.join(...states);
  }

  /** Runs each alternative from its own state, and joins their states and values. */
  either(...alternatives: [State, () => Value | void][]): Value {
    const ends = alternatives.map(([state, run]) => {
      this.state = state;
      const result = state.dead ? [] : (run() ?? []);
      this.state.result = result;
      return this.state;
    });
    this.continueFrom(...ends);
    return this.state.result;
  }

  /** Runs `body` from another state, and comes back. What it throws can still be caught here. */
  aside<T>(state: State, body: () => T, exits: Exit[] = this.exits): T {
    const outer = [this.state, this.exits] as const;
    [this.state, this.exits] = [state, exits];
    const result = body();
    [this.state, this.exits] = outer;
    return result;
  }

  /** The same, for code that runs under no statement of the present path. */
  isolated<T>(state: State, body: () => T): T {
    return this.aside(state, body, []);
  }

  leave(type: Exit["type"], label?: string, result: Value = []): void {
    this.state.result = result;
    if (!this.state.dead) this.exits.push({ type, label, state: this.state });
    this.state = State.unreachable();
  }

  /** One path leaves here, and another goes on. */
  mayLeave(type: Exit["type"]): void {
    this.exits.push({ type, state: this.state.fork() });
  }

  /** Any call or traversal can fail, after it has read its source. That is how retries go wrong. */
  mayThrow({ isInTry }: Context): void {
    const { state } = this;
    const last = this.exits.at(-1);
    const isNews = state.passes.size > 0 && !(last?.type === "throw" && last.state.isSameAs(state));
    if (isInTry && !state.dead && isNews) this.mayLeave("throw");
  }

  /** Removes and gives the matching exits that were made since there were `start` of them. */
  takeExits(start: number, test: (exit: Exit) => boolean): Exit[] {
    const taken: Exit[] = [];
    for (const exit of this.exits.splice(start)) (test(exit) ? taken : this.exits).push(exit);
    return taken;
  }

  takeStates(start: number, test: (exit: Exit) => boolean): State[] {
    return this.takeExits(start, test).map(({ state }) => state);
  }

  passTime(): void {
    this.time = ++this.#latestTime;
  }

  /** Runs code that the present function does not wait for. */
  concurrently(body: () => void): void {
    const { time } = this;
    body();
    this.time = time;
  }

  count(event: "round" | "passCount" | "skippedBranches"): void {
    this[event]++;
  }
}
