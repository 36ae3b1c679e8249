import type { Node } from "../syntax/nodes.js";
import type { Activation, Cell, Condition, Extent, Frame, Pass, ReadDetails } from "../values/value.js";

/** What outside code can run again and again. A `view` is a method of a class that is itself iterable. */
export type EntryKind = "method" | "view" | "export" | "closure" | "template";

/** Collects what an iterator method or factory does to values that are older than the call. */
export interface Watch {
  readonly since: number;
  readonly read: { cell: Cell; node: Node | undefined }[];
  /** It stored something, so it may be a cache over its source. */
  stores: boolean;
}

/** Where the running code is, and why it runs. It never changes: `Machine.within` makes an inner one. */
export interface Context {
  readonly frame: Frame;
  readonly stack: readonly Activation[];
  /** How far the generator whose body is running is being read. */
  readonly generatorExtent: Extent;
  /** How many functions deep the question has gone of whether a call is worth following. */
  readonly relevanceDepth: number;
  readonly readDetails?: ReadDetails;
  /** The tests with `&&`, `||` or a named flag that led here. A state cannot hold what they show, so passes remember them. */
  readonly conditions?: readonly Condition[];
  /** One of those is being tried again, to see whether what is known by now rules it out. */
  readonly isRetesting?: boolean;
  /** In a handler, or another callback of which it is not known when, or whether, it runs. */
  readonly isDeferred?: boolean;
  /** A stream's hook is not called again once it has ended the stream. */
  readonly isInStreamHook?: boolean;
  readonly isInTry?: boolean;
  /** The loops inside such a turn have been repeated already. */
  readonly isLaterLoopTurn?: boolean;
  /** Reading what a function returned, as its unseen caller would. */
  readonly isReadingForCaller?: boolean;
  /** While one alternative of a value is read: the passes just made over the others. */
  readonly siblingPasses?: ReadonlySet<Pass>;
  /** And the passes that were made only on other paths than those where it is the value. */
  readonly exemptPasses?: ReadonlySet<Pass>;
  /** What is being run twice, as outside code may. */
  readonly entryKind?: EntryKind;
  readonly watch?: Watch;
}

export function outermostContext(frame: Frame): Context {
  return { frame, stack: [], generatorExtent: "full", relevanceDepth: 0 };
}
