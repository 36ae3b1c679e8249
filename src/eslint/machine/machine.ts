import type { Settings } from "../options.js";
import type { Module } from "../program/module.js";
import type { Node } from "../syntax/nodes.js";
import type { State } from "../values/state.js";
import type { Call, Code, Extent, Frame, Value } from "../values/value.js";
import { Budget } from "./budget.js";
import { type Context, outermostContext } from "./context.js";
import { ControlFlow } from "./control-flow.js";
import type { Finding } from "./findings.js";
import { Heap } from "./heap.js";

/** The steps that call one another. Going through the machine keeps their modules free of import cycles. */
export interface Steps {
  readonly evaluate: (m: Machine, node: Node) => Value;
  readonly execute: (m: Machine, node: Node) => void;
  readonly branch: (m: Machine, test: Node) => [State, State];
  readonly call: (m: Machine, code: Code, call: Call) => Value;
  readonly traverse: (m: Machine, value: Value, site: Node | undefined, extent: Extent) => void;
}

/** The interpreter for one linted file. Each part that changes is changed only by its own methods. */
export class Machine {
  readonly findings: Finding[] = [];
  readonly heap: Readonly<Heap> = new Heap();
  readonly budget: Budget = new Budget();
  readonly flow: Readonly<ControlFlow> = new ControlFlow();
  readonly #steps: Steps;
  #context: Context;

  constructor(
    readonly linted: Module,
    readonly settings: Settings,
    steps: Steps,
  ) {
    this.#steps = steps;
    this.#context = outermostContext(this.heap.topFrame(linted));
  }

  get context(): Context {
    return this.#context;
  }

  get frame(): Frame {
    return this.#context.frame;
  }

  get state(): State {
    return this.flow.state;
  }

  /** Whether the running code is that of the function being explored, and not of a call that is followed. */
  get isExploring(): boolean {
    return this.frame.module === this.linted && this.heap.frames.get(this.frame.node) === this.frame;
  }

  /** Runs `body` in a context that differs from the present one by `changes`. */
  within<T>(changes: Partial<Context>, body: () => T): T {
    const outer = this.#context;
    this.#context = { ...outer, ...changes };
    const result = body();
    this.#context = outer;
    return result;
  }

  evaluate(node: Node): Value {
    return this.#mayStep() ? this.budget.finish(this.#steps.evaluate(this, node)) : [];
  }

  execute(node: Node): void {
    if (this.#mayStep()) this.budget.finish(this.#steps.execute(this, node));
  }

  /** The states in which a test is true, and false. */
  branch(test: Node): [State, State] {
    if (this.#mayStep()) return this.budget.finish(this.#steps.branch(this, test));
    return [this.state.fork(), this.state.fork()];
  }

  call(code: Code, given: Call): Value {
    return this.#steps.call(this, code, given);
  }

  traverse(value: Value, site: Node | undefined, extent: Extent): void {
    if (this.#mayStep()) this.budget.finish(this.#steps.traverse(this, value, site, extent));
  }

  /** A step gives up, and does not hang or crash, on unreachable, endless or bottomless code. */
  #mayStep(): boolean {
    const { state } = this;
    if (state.dead) return false;
    // Followed calls pay for the size of the state too, since they can multiply it.
    if (this.budget.begin(this.#context.stack.length > 1 ? state.passes.size : 0)) return true;
    // What is skipped may have replaced a spent source.
    state.forget(() => true);
    return false;
  }
}
