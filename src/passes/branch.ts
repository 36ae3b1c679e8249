import { ignore } from "../protocol/ignore.js";
import { Reader } from "../protocol/reader.js";
import type { Resume, Source } from "../protocol/source.js";
import type { BacklogLimit } from "./backlog-limit.js";

/** What the branches of one `tee` or `partition` share. */
export interface Trunk {
  readonly source: Source<unknown>;
  readonly backlog: BacklogLimit;
  /** How many branches have not been closed. */
  open: number;
}

/** One of several readers of a source. The last to close closes the source. */
export abstract class Branch<T, Shared extends Trunk> extends Reader<T> {
  declare protected readonly trunk: Shared;

  constructor(trunk: Shared) {
    super(trunk.source);
    this.trunk = trunk;
    trunk.open++;
    trunk.source.stalls ||= trunk.backlog.waits;
  }

  /** Whether the last poll found no room, rather than no item. */
  protected abstract blocked(): boolean;

  override pull(argument?: unknown, resume?: Resume): unknown {
    return this.blocked() ? this.source.wait().then(resume) : this.source.pull(argument, resume);
  }

  override close(value?: unknown): unknown {
    // A read of this branch may be waiting for room.
    this.source.wake();
    if (--this.trunk.open > 0) return undefined;
    const { reading } = this.source;
    const closing = this.source.close(value);
    if (!reading) return closing;
    // A generator's return() waits for the read in flight, which may be a closed sibling's and never end.
    (closing as Promise<unknown>).catch(ignore);
    return undefined;
  }
}
