import type { CallNode, Node } from "../syntax/nodes.js";
import type { Cell, Code, Pass, Reuse } from "../values/value.js";
import type { EntryKind } from "./context.js";

/** A used message goes where an unread one is expected. `second` is the read that would follow. */
export interface HandOver {
  readonly type: "handOver";
  readonly how: "returned" | "passed" | "next" | "left" | "stored";
  readonly first: Pass;
  readonly second: Pass;
  readonly call?: CallNode;
}

/** What the analysis finds. Each rule reports some of these. */
export type Finding =
  | Reuse
  | HandOver
  /** Traversed by each call of a function that outlives it. */
  | { readonly type: "kept"; readonly pass: Pass; readonly entryKind: EntryKind }
  | { readonly type: "jsx"; readonly cell: Cell; readonly node: Node }
  | { readonly type: "memo"; readonly cell: Cell; readonly node: Node; readonly call: CallNode }
  | { readonly type: "shared" | "factory"; readonly cell: Cell; readonly node: Node }
  /** A function returns a collection whose iterator `method` reads one iterator on every pass. */
  | { readonly type: "view"; readonly cell: Cell; readonly node: Node; readonly method: Code }
  | { readonly type: "reset" | "position" | "drain"; readonly name: string; readonly node: Node };
