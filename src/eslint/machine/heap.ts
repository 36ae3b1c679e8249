import type { Module } from "../program/module.js";
import type { Node } from "../syntax/nodes.js";
import type { State } from "../values/state.js";
import type { BodyParser, Cell, Frame, Store, Value } from "../values/value.js";

/** A function or class as the code around it made it, with what held at that point. */
export interface Closure {
  readonly cell: Cell;
  readonly state: State;
  readonly self?: Value;
}

/** What has been made so far, on any path. */
export class Heap {
  /** Cells are numbered in the order in which they are made. */
  lastId = 0;
  readonly constants: Map<unknown, Value> = new Map();
  /** The frame of each file's top level, and of each function that has been explored. */
  readonly frames: Map<Node, Frame> = new Map();
  readonly closures: Map<Node, Closure> = new Map();
  /** Functions that were followed for their result, and gave nothing that can be read. */
  readonly functionsWithNoSource: Set<Node> = new Set();
  /** The application that calls a function as a route, and the body parser that comes before it there. */
  readonly routes: Map<Node, { readonly app: Cell; readonly parser?: BodyParser }> = new Map();
  readonly stores: Store[] = [];
  /** What the free names of a component's template stand for. */
  readonly templateNames: Map<Node, () => Value> = new Map();

  nextId(): number {
    return ++this.lastId;
  }

  topFrame(module: Module): Frame {
    const { ast: node } = module;
    const frame = this.frames.get(node) ?? { module, node, outer: undefined, slots: new Map(), self: [] };
    this.frames.set(node, frame);
    return frame;
  }
}
