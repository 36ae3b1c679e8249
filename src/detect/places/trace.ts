import vm from "node:vm";
import { parseFrame, type Frame } from "./frame.js";
import { Survivors } from "./survivors.js";

/** A captured stack. The engine formats it only when `stack` is first read. */
export interface Trace {
  readonly stack?: string | Site[];
}

type Site = [text: string, functionLine: number, functionColumn: number];

/** The frames below this function are captured. */
export type Hook = (...args: never[]) => unknown;

type Capture = (frames: number, below: Hook) => Trace;

const DEEP = 60;
const SHALLOW = 6;
/** Enough for a loop, or for a built-in such as `Array.from` and its caller. */
const LEAST = 2;

// Traces are made in a realm of their own, so it does not matter what a program does to its `Error`.
const MAKE_CAPTURE = `((Error) => {
  Error.prepareStackTrace = (_, sites) =>
    sites.map((site) => ["at " + site, site.getEnclosingLineNumber?.(), site.getEnclosingColumnNumber?.()]);
  return (frames, below) => {
    const trace = {};
    Error.stackTraceLimit = frames;
    Error.captureStackTrace(trace, below);
    return trace;
  };
})(Error)`;

// MAKE_CAPTURE evaluates to such a function.
const capture = vm.runInNewContext(MAKE_CAPTURE, {}, { contextName: "reiterable" }) as Capture;

// Taken now, because tests replace the clock.
const { now } = Date;

const unformatted = new Survivors<Trace>((trace) => trace.stack);

/** Captures enough frames to reach the user's own code from inside a dependency. */
export function deepTrace(hook: Hook): Trace {
  const trace = capture(DEEP, hook);
  unformatted.add(trace);
  return trace;
}

class Allowance {
  private readonly startedAt: number = now();
  private used = 0;

  constructor(
    private readonly atStart: number,
    private readonly perSecond: number,
  ) {}

  take(): boolean {
    if (this.used + 1 > this.atStart + ((now() - this.startedAt) / 1000) * this.perSecond) return false;
    this.used++;
    return true;
  }
}

/** Makes traces for a path that may be hot. Each frame costs time, so code that asks often gets fewer. */
export class TraceRation {
  private readonly deep: Allowance = new Allowance(300, 5);
  private readonly shallow: Allowance = new Allowance(3000, 100);

  trace(hook: Hook): Trace {
    if (this.deep.take()) return deepTrace(hook);
    return capture(this.shallow.take() ? SHALLOW : LEAST, hook);
  }
}

/** The frames that have a position, innermost first. They are in the code that runs, and not in its source. */
export function framesOf({ stack = [] }: Trace): Frame[] {
  // While the engine formats one stack, it gives any other as plain text.
  if (typeof stack === "string") return stack.split("\n").flatMap((text) => parseFrame(text) ?? []);
  return stack.flatMap(([text, line, column]) => {
    const frame = parseFrame(text);
    return frame ? { ...frame, functionStart: { line, column } } : [];
  });
}
