/** How often a value can be traversed. */
export interface Kind {
  readonly passes: "one" | "many" | "unproven" | "unknown";
  readonly async?: boolean;
  readonly stream?: boolean;
  /** It cannot be closed, so a loop may go on where `break` left off. */
  readonly resumable?: boolean;
  /** A union with a collection or with nothing, which cannot be wrapped as it stands. */
  readonly mixed?: boolean;
}

export const UNKNOWN: Kind = { passes: "unknown" };
export const MANY: Kind = { passes: "many" };
export const ITERATOR: Kind = { passes: "one" };
export const ASYNC_ITERATOR: Kind = { passes: "one", async: true };
export const RESUMABLE: Kind = { passes: "one", resumable: true };
export const STREAM: Kind = { passes: "one", async: true, stream: true };

const named = (kind: Kind, names: string): [string, Kind][] => names.split(" ").map((name) => [name, kind]);

const BY_NAME = new Map<string, Kind>([
  ["Iterable", { passes: "unproven" }],
  ["AsyncIterable", { passes: "unproven", async: true }],
  ["AsyncBorrowed", { ...RESUMABLE, async: true }],
  ...named(ITERATOR, "Generator Iterator IterableIterator IteratorObject OneShot"),
  ...named(
    ASYNC_ITERATOR,
    "AsyncGenerator AsyncIterator AsyncIterableIterator AsyncIteratorObject AsyncOneShot",
  ),
  ...named(RESUMABLE, "ArrayIterator MapIterator SetIterator StringIterator RegExpStringIterator Borrowed"),
  ...named(RESUMABLE, "HeadersIterator URLSearchParamsIterator FormDataIterator SegmentIterator"),
  ...named(STREAM, "Readable ReadableStream ReadStream"),
  ...named(MANY, "Array ReadonlyArray Set ReadonlySet Map ReadonlyMap Reiterable AsyncReiterable"),
  ...named(MANY, "String Buffer Uint8Array Headers URLSearchParams FormData NodeList"),
]);

export function kindOfName(name: string, oneShotTypes: readonly string[]): Kind | undefined {
  return BY_NAME.get(name) ?? (oneShotTypes.includes(name) ? ITERATOR : undefined);
}

/** Whether a second traversal can come up short. */
export function isFragile(kind: Kind): boolean {
  return kind.passes === "one" || kind.passes === "unproven";
}

/** A union is as fragile as its worst member. Leave `null` and `undefined` in, as `undefined`. */
export function kindOfUnion(members: readonly (Kind | undefined)[]): Kind {
  const kinds = members.filter((kind) => kind !== undefined);
  const worst = kinds.find((kind) => kind.passes === "unproven") ?? kinds.find(isFragile);
  if (!worst) return kinds.length > 0 && kinds.every((kind) => kind.passes === "many") ? MANY : UNKNOWN;
  const mixed = members.some((kind) => kind?.passes !== worst.passes || kind.async !== worst.async);
  return mixed ? { ...worst, mixed } : worst;
}
