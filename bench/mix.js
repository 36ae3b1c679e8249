import { z } from "zod";
import * as lib from "../dist/index.js";
import { zAsyncOneShot, zOneShot } from "../dist/zod.js";
import { asyncNumbers, numbers } from "./cases.js";

const N = 2000;
const list = [...numbers(N)];

const SOURCES = [
  () => numbers(N),
  () => list.values(),
  () => new Set(list).values(),
  () => new Map(list.entries()).entries(),
  () => "x".repeat(N)[Symbol.iterator](),
  () => "x".repeat(N).matchAll(/x/g),
  () => list.map((id) => ({ id })).values(),
];

function wrappers(suffix, schema) {
  const plain = ["once", "replay", "stable", "peekable", "seekable", "borrow"].map(
    (name) => lib[name + suffix],
  );
  return [
    ...plain,
    (source) => lib[`tee${suffix}`](source)[0],
    (source) => lib[`partition${suffix}`](source, Boolean)[0],
    (source) => schema(z.unknown()).parse(source),
  ];
}

/** Runs every wrapper over many kinds of iterator, as a large program would, so no call site sees just one. */
export async function mix() {
  for (const make of SOURCES) for (const wrap of wrappers("", zOneShot)) for (const _ of wrap(make()));
  for (const make of [...SOURCES, () => asyncNumbers(N)]) {
    for (const wrap of wrappers("Async", zAsyncOneShot)) for await (const _ of wrap(make()));
  }
}
