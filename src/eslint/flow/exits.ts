import type { Exit, Machine } from "../values/machine.js";
import { State } from "../values/state.js";
import type { Value } from "../values/value.js";

export function leave(m: Machine, type: Exit["type"], label?: string, result: Value = []): void {
  m.state.result = result;
  if (!m.state.dead) m.exits.push({ type, label, state: m.state });
  m.state = State.unreachable();
}

/** Any call or traversal can fail, after it has read its source. That is how retries go wrong. */
export function mayThrow(m: Machine): void {
  const { state } = m;
  const last = m.exits.at(-1);
  const isNews = state.passes.size > 0 && !(last?.type === "throw" && last.state.isSameAs(state));
  if (m.inTry && !state.dead && isNews) m.exits.push({ type: "throw", state: state.fork() });
}

/** Removes the matching exits made since `start`, and gives their states. */
export function takeExits(m: Machine, start: number, test: (exit: Exit) => boolean): State[] {
  const taken: State[] = [];
  for (const exit of m.exits.splice(start)) {
    if (test(exit)) taken.push(exit.state);
    else m.exits.push(exit);
  }
  return taken;
}

/** Runs each alternative from its own state, and joins their states and values. */
export function either(m: Machine, ...alternatives: [State, () => Value | void][]): Value {
  const ends = alternatives.map(([state, run]) => {
    m.state = state;
    const result = state.dead ? [] : (run() ?? []);
    m.state.result = result;
    return m.state;
  });
  m.state = State.join(...ends);
  return m.state.result;
}
