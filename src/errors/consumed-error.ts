import { callerOf, suffixOf, type Subject } from "./caller.js";
import { IterationError } from "./iteration-error.js";

export type ConsumedReason = "exhausted" | "closed" | "failed" | "in-use";

/** The cases that need other advice than their `ConsumedReason` gets. */
export type Situation =
  "re-entered" | "shared" | "unseen" | "factory" | "strict" | "cut-short" | "sent-twice";

/** How far a source has been used. It holds no item, so it may outlive the wrapper that wrote it. */
export interface Usage {
  state: ConsumedReason;
  itemsRead: number;
  /** Its stack shows where the first traversal began. */
  trace?: Error | undefined;
}

/** A one-shot source was used again. When it was traced, `cause.stack` shows the first traversal. */
export class ConsumedError extends IterationError {
  readonly code = "CONSUMED" as const;
  readonly reason: ConsumedReason;
  /** How many items were read before. 0 if the source was read out of this library's sight. */
  readonly itemsRead: number;

  constructor(usage: Usage, subject?: Subject, situation?: Situation) {
    const { state, itemsRead, trace } = usage;
    const facts = situation === "unseen" ? state : `${state}, items read: ${itemsRead}`;
    const problem = `was consumed (${facts}). ${explain(usage, subject, situation)}`;
    super("ConsumedError", problem, subject, trace && asRealError(trace));
    this.reason = state;
    this.itemsRead = itemsRead;
  }
}

function asRealError(trace: Error): Error {
  const { message, stack } = trace;
  return trace instanceof Error ? trace : Object.assign(new Error(message), { stack });
}

function explain({ state, itemsRead }: Usage, subject: Subject, situation: Situation | undefined): string {
  const suffix = suffixOf(subject);
  const name = callerOf(subject)?.name;
  switch (situation ?? state) {
    case "exhausted": {
      const cure = `To read it twice, wrap it in replay${suffix}() before the first pass, and read that each time.`;
      // A header that is taken by hand from an empty source makes the same calls as a whole loop.
      const header = ` If that pass only looked for a header, loop over borrow${suffix}(source) for the rest.`;
      return `An earlier pass read it to the end. ${cure}${itemsRead === 0 ? header : ""}`;
    }
    case "closed":
      return `An earlier pass stopped early, as break and destructuring do, and that closed it. To go on from there, give that pass borrow${suffix}(source).`;
    case "failed":
      return `An earlier pass ended in an error. To try again, make a new source for each pass with reiterable${suffix}(factory).`;
    case "in-use":
      return `Another reader is taking its items. To give each reader all of them, split it with tee${suffix}().`;
    case "shared":
      return `Two loops were reading it, so each missed the items that the other took. Split it with tee${suffix}(), or loop over borrow${suffix}(source) to share the items on purpose.`;
    case "re-entered":
      return "It was used again from inside its own read, by the source or a callback. Move that call out of the read.";
    case "unseen": {
      const cure = `Give the stream to ${name}() before anything else reads it.`;
      // A look at the first chunk of a stream that has only one makes the same calls as a whole pass.
      const sniff =
        " If that code only took a first chunk, read it and the rest through borrowAsync(stream).";
      return `Other code, such as a pipe or a body parser, ${UNSEEN[state]} first. ${cure}${state === "exhausted" ? sniff : ""}`;
    }
    case "sent-twice":
      return `A stream has one pass. For each attempt, call ${name}() again on a re-iterable, such as replayAsync(source).`;
    case "factory":
      return "The factory returned an iterator or stream that an earlier pass had used. Create a new one inside the factory.";
    case "strict":
      return "next() was called after the end, which `strict` forbids. Stop at the first result that is done.";
    case "cut-short":
      return "It was closed before this read could finish. Close it only after the last read.";
  }
}

const UNSEEN: Record<ConsumedReason, string> = {
  exhausted: "read it to the end",
  closed: "closed it",
  failed: "broke it",
  "in-use": "started to read it",
};
