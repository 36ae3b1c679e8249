import { type Methods, BODY_METHODS, STREAM_METHODS } from "../apis/methods.js";

/** How often a value can be traversed. */
export interface Kind {
  readonly passes: "one" | "many" | "unproven" | "unknown";
  readonly async?: boolean;
  /** It stands for a connection or a file, so nobody takes an object that holds it for a collection. */
  readonly stream?: boolean;
  /** A `Request` or a `Response`. */
  readonly body?: boolean;
  readonly isRequest?: boolean;
  /** It cannot be closed, so a loop may go on where `break` left off. */
  readonly resumable?: boolean;
  /** Loops that run side by side each get every item. */
  readonly broadcasts?: boolean;
  /** The program feeds it as time goes by, so a reader that is piped to late gets what comes next. */
  readonly isLive?: boolean;
  /** A union with a collection or with nothing, which cannot be wrapped as it stands. */
  readonly mixed?: boolean;
  /** A union of a sync and an async source. */
  readonly syncOrAsync?: boolean;
  /** What its methods do, if they are not those of an iterator. */
  readonly methods?: Methods;
  /** How to read it twice, if its own API has a way. It completes "To read it twice, …". */
  readonly cure?: string;
}

export const UNKNOWN: Kind = { passes: "unknown" };
/** It has the members of a message, but may well cache its body. */
export const LOOK_ALIKE: Kind = { passes: "unknown" };
export const MANY: Kind = { passes: "many" };
export const ITERATOR: Kind = { passes: "one" };
export const ASYNC_ITERATOR: Kind = { passes: "one", async: true };
export const RESUMABLE: Kind = { passes: "one", resumable: true };
export const STREAM: Kind = { passes: "one", async: true, stream: true, methods: STREAM_METHODS };
export const BODY: Kind = { ...STREAM, body: true, methods: BODY_METHODS };
export const REQUEST: Kind = { ...BODY, isRequest: true };
export const FILE: Kind = { ...STREAM, cure: "open the file again for each reader" };
export const INCOMING: Kind = { ...STREAM, cure: "spool() it and give each reader its own toNodeStream()" };

/** Whether a second traversal can come up short. */
export function mayBeOneShot(kind: Kind): boolean {
  return kind.passes === "one" || kind.passes === "unproven";
}

/** A union is as safe as its worst member. Leave `null` and `undefined` in, as `undefined`. */
export function kindOfUnion(members: readonly (Kind | undefined)[]): Kind {
  const kinds = members.filter((kind) => kind !== undefined);
  const worst = kinds.find((kind) => kind.passes === "unproven") ?? kinds.find(mayBeOneShot);
  if (!worst) return kinds.length > 0 && kinds.every((kind) => kind.passes === "many") ? MANY : UNKNOWN;
  const mixed = members.some((kind) => kind?.passes !== worst.passes || kind.async !== worst.async);
  const syncOrAsync = kinds.some((kind) => mayBeOneShot(kind) && !kind.async !== !worst.async);
  return mixed ? { ...worst, mixed, syncOrAsync } : worst;
}
