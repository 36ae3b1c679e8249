import type { Interface } from "node:readline";
import type { Readable } from "node:stream";

export function* generator() {
  yield 1;
}

export async function* asyncGenerator() {
  yield 1;
}

export class Bag {
  *[Symbol.iterator]() {
    yield 1;
  }
}

export class Link<Next> {
  constructor(public next: Next) {}
  *[Symbol.iterator]() {
    yield 1;
  }
}

export declare const many: { "~passes": "many"; [Symbol.iterator](): Iterator<number> };
export declare const manyIterator: Generator<number> & { "~passes": "many" };
export declare const one: Bag & { "~passes": "one" };
export declare const asyncMany: { "~passes": "many"; [Symbol.asyncIterator](): AsyncIterator<number> };
export declare const asyncManyIterator: AsyncGenerator<number> & { "~passes": "many" };
export declare const iterable: Iterable<number>;
export declare const iterableIterator: IterableIterator<number>;
export declare const asyncIterable: AsyncIterable<number>;
export declare const nodeStream: Readable;
export declare const webStream: ReadableStream<number>;
export declare const readline: Interface;
export declare const anything: any;
export declare const nothing: never;
export declare const unknown: unknown;
