/* eslint-disable reiterable/no-shared-cursor -- the table needs faulty sources too */
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { runInNewContext } from "node:vm";
import { hasHelpers } from "./twins.js";

export const ITEMS = ["a", "b", "c"];

function* letters() {
  yield* ITEMS;
}

async function* asyncLetters() {
  yield* ITEMS;
}

class SelfResetting {
  at = 0;
  [Symbol.iterator]() {
    this.at = 0;
    return this;
  }
  next() {
    return this.at < ITEMS.length ? { done: false, value: ITEMS[this.at++] } : { done: true };
  }
}

class DrainingHeap {
  heap = [...ITEMS];
  *[Symbol.iterator]() {
    while (this.heap.length > 0) yield this.heap.shift();
  }
}

class DrainingArray extends Array {
  *[Symbol.iterator]() {
    while (this.length > 0) yield this.shift();
  }
}

function sharedCursor() {
  const cursor = letters();
  return { [Symbol.iterator]: () => cursor };
}

/** Fresh iterators that forward to one generator, as a lazy `map` does. Closing a probe would destroy it. */
function lazyWrapper() {
  const inner = letters();
  return { [Symbol.iterator]: () => ({ next: () => inner.next(), return: () => inner.return() }) };
}

function webStream() {
  const queue = [...ITEMS];
  return new ReadableStream({ pull: (c) => (queue.length > 0 ? c.enqueue(queue.shift()) : c.close()) });
}

const source = (name, kind, make, items = ITEMS) => ({ name, kind, make, items });

/**
 * `kind` is the truth about each source:
 * - proven: a built-in collection or a branded value; collection: any other real one
 * - draining: looks like a collection and is not
 * - one-shot, shared-cursor, bare: what the names say
 */
export const SYNC_SOURCES = [
  source("array", "proven", () => [...ITEMS]),
  source("array of another realm", "proven", () => runInNewContext('["a", "b", "c"]')),
  source("string", "proven", () => "abc"),
  source("Set", "proven", () => new Set(ITEMS)),
  source("Set subclass", "proven", () => new (class extends Set {})(ITEMS)),
  source("Map", "proven", () => new Map([["k", 1]]), [["k", 1]]),
  source("typed array", "proven", () => Uint8Array.of(1, 2), [1, 2]),
  source("Headers", "proven", () => new Headers({ a: "1" }), [["a", "1"]]),
  source("branded class", "proven", () => ({ "~passes": "many", [Symbol.iterator]: letters })),
  source("generator method", "collection", () => ({ [Symbol.iterator]: letters })),
  source("list with a next field", "collection", () => ({ next: null, [Symbol.iterator]: letters })),
  source("draining heap", "draining", () => new DrainingHeap()),
  source("draining Array subclass", "draining", () => DrainingArray.from(ITEMS)),
  source("lazy wrapper over a generator", "draining", lazyWrapper),
  source("generator", "one-shot", letters),
  source("array iterator", "one-shot", () => ITEMS.values()),
  source("map.keys()", "one-shot", () => new Map(ITEMS.map((key) => [key, 0])).keys()),
  source("matchAll()", "one-shot", () => "ab".matchAll(/c/g), []),
  source("self-resetting iterator", "one-shot", () => new SelfResetting()),
  source('branded "one"', "one-shot", () => ({ "~passes": "one", [Symbol.iterator]: letters })),
  ...(hasHelpers ? [source("helper chain", "one-shot", () => letters().filter(Boolean))] : []),
  source("shared cursor", "shared-cursor", sharedCursor),
  source("bare iterator", "bare", () => {
    const inner = letters();
    return { next: () => inner.next() };
  }),
];

export const ASYNC_SOURCES = [
  source("branded async class", "proven", () => ({
    "~passes": "many",
    [Symbol.asyncIterator]: asyncLetters,
  })),
  source("async collection", "unproven", () => ({ [Symbol.asyncIterator]: asyncLetters })),
  source("async generator", "one-shot", asyncLetters),
  source("Node stream", "one-shot", () => Readable.from(ITEMS)),
  source("web stream", "one-shot", webStream),
  source("readline", "one-shot", () => createInterface({ input: Readable.from([ITEMS.join("\n")]) })),
];
