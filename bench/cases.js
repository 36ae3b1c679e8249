// Each side of a case reads `n` numbers from a generator, `passes` times over, and returns their sum.
import { buildForkableIterator, fork as forkIterator } from "forkable-iterator";
import { asyncFork, fork, peekerate } from "iter-tools-es";
import { partition as eagerPartition } from "itertools";
import { cache, cacheAsync } from "lfi";
import { z } from "zod";
import { once, partition, peekable, replay, replayAsync, tee, teeAsync } from "../dist/index.js";
import { zOneShot } from "../dist/zod.js";

export function* numbers(n) {
  for (let i = 0; i < n; i++) yield i;
}

export async function* asyncNumbers(n) {
  for (let i = 0; i < n; i++) yield i;
}

function* rows(n) {
  for (let id = 0; id < n; id++) yield { id, name: "row" };
}

function sum(items) {
  let total = 0;
  for (const item of items) total += item;
  return total;
}

async function sumAsync(items) {
  let total = 0;
  for await (const item of items) total += item;
  return total;
}

const twice = (items) => sum(items) + sum(items);
const twiceAsync = async (items) => (await sumAsync(items)) + (await sumAsync(items));
const inTurn = ([a, b]) => sum(a) + sum(b);
const isEven = (n) => n % 2 === 0;

function lockstep([a, b]) {
  let total = 0;
  for (let step = a.next(); !step.done; step = a.next()) total += step.value + b.next().value;
  return total;
}

async function lockstepAsync([a, b]) {
  let total = 0;
  for (let step = await a.next(); !step.done; step = await a.next())
    total += step.value + (await b.next()).value;
  return total;
}

const schemaCase = (item, source, valueOf) => ({
  against: "a loop that calls item.parse",
  target: 1.3,
  passes: 1,
  ours(n) {
    let total = 0;
    for (const each of zOneShot(item).parse(source(n))) total += valueOf(each);
    return total;
  },
  theirs(n) {
    let total = 0;
    for (const each of source(n)) total += valueOf(item.parse(each));
    return total;
  },
});

export const CASES = {
  once: {
    against: "plain for…of",
    target: 1.3,
    passes: 1,
    ours: (n) => sum(once(numbers(n))),
    theirs: (n) => sum(numbers(n)),
  },
  "replay, two passes": {
    against: "lfi cache",
    target: 0.6,
    passes: 2,
    ours: (n) => twice(replay(numbers(n))),
    theirs: (n) => twice(cache(numbers(n))),
  },
  "tee, lockstep": {
    against: "forkable-iterator",
    target: 0.4,
    passes: 2,
    ours: (n) => lockstep(tee(numbers(n))),
    theirs(n) {
      const first = buildForkableIterator(numbers(n));
      return lockstep([first, forkIterator(first)]);
    },
  },
  "tee, one branch after the other": {
    against: "iter-tools-es fork",
    target: 0.25,
    passes: 2,
    ours: (n) => inTurn(tee(numbers(n))),
    theirs: (n) => inTurn(fork(numbers(n))),
  },
  partition: {
    against: "itertools partition (eager)",
    target: 0.6,
    passes: 1,
    ours: (n) => inTurn(partition(numbers(n), isEven)),
    theirs: (n) => inTurn(eagerPartition(numbers(n), isEven)),
  },
  "peekable, peek then next": {
    against: "iter-tools-es peekerate",
    target: 1,
    passes: 1,
    ours(n) {
      let total = 0;
      const cursor = peekable(numbers(n));
      for (let item; (item = cursor.peek()) !== undefined; cursor.next()) total += item;
      return total;
    },
    theirs(n) {
      let total = 0;
      for (const cursor = peekerate(numbers(n)); !cursor.done; cursor.advance()) total += cursor.value;
      return total;
    },
  },
  "replayAsync, two passes": {
    against: "lfi cacheAsync",
    target: 1,
    passes: 2,
    items: 2e5,
    ours: (n) => twiceAsync(replayAsync(asyncNumbers(n))),
    theirs: (n) => twiceAsync(cacheAsync(asyncNumbers(n))),
  },
  "teeAsync, lockstep": {
    against: "iter-tools-es asyncFork",
    target: 0.4,
    passes: 2,
    items: 2e5,
    ours: (n) => lockstepAsync(teeAsync(asyncNumbers(n))),
    theirs: (n) => lockstepAsync(asyncFork(asyncNumbers(n))),
  },
  "zOneShot(z.number())": schemaCase(z.number(), numbers, (n) => n),
  "zOneShot(z.object(…))": schemaCase(z.object({ id: z.number(), name: z.string() }), rows, (row) => row.id),
};
