// Closing while a read is under way, for the kinds of source and call that the model test does not have.
import { EventEmitter, on } from "node:events";
import { PassThrough, Readable } from "node:stream";
import * as lib from "reiterable";
import { spool, toNodeStream } from "reiterable/node";
import { zAsyncReiterable } from "reiterable/zod";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { HOLDERS, outcome, stalled } from "../../support/holders.js";
import { ASYNC, item, range, thrown, tick } from "../../support/twins.js";

beforeEach(() => void vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] }));
afterEach(() => void vi.useRealTimers());

const never = () => new Promise(() => {});
const sleep = (time, value?) => new Promise((resolve) => setTimeout(resolve, time, value));

/** Whether `promise` has settled after `time` more milliseconds. */
async function settlesIn(time, promise) {
  let isSettled = false;
  void Promise.allSettled([promise]).then(() => (isSettled = true));
  await tick();
  await vi.advanceTimersByTimeAsync(time);
  await tick();
  return isSettled;
}

/** A database cursor whose every read takes five seconds. */
async function* slowRows(log = []) {
  try {
    for (const row of range(9)) yield await sleep(5000, row);
  } finally {
    log.push(await sleep(10, "released"));
  }
}

const STALLING = {
  "a generator": () => stalled(),
  "an iterator with no return()": () => ({ next: never }),
  "an iterator whose return() waits too": () => ({ next: never, return: never }),
  "a promise in an array": () => [never()],
  "a wrapper over a generator": () => lib.onceAsync(stalled()),
  "a Node stream made from a generator": () => Readable.from(stalled()),
  "a web stream made from a generator": () => ReadableStream.from(stalled()),
};

describe.each(HOLDERS)("closing $name", ({ name, hold }) => {
  const isCache = name === "replay" || name === "spool";

  describe.each([1, 3])("under %i pending reads", (count) => {
    test.each(Object.entries(STALLING))("of %s takes closeTimeout", async (kind, make) => {
      const { reader, close } = hold(make());
      const reads = Promise.all(range(count).map(() => outcome(reader.next())));
      await tick();
      const closed = close();
      expect([await settlesIn(999, closed), await settlesIn(1, closed)]).toEqual([false, true]);
      await closed;
      expect(vi.getTimerCount()).toBe(0);
      if (isCache) expect(await reads).toEqual(Array(count).fill("CONSUMED"));
      else expect(await settlesIn(1e6, reads)).toBe(kind.includes("stream"));
    });

    test("of a subscription ends them at once, and unsubscribes", async () => {
      const emitter = new EventEmitter();
      const { reader, close } = hold(on(emitter, "row"));
      const reads = Promise.all(range(count).map(() => outcome(reader.next())));
      await tick();
      emitter.emit("row", "last");
      await close();
      expect(await reads).toEqual([["last"], ...Array(count - 1).fill(isCache ? "CONSUMED" : "done")]);
      expect(emitter.listenerCount("row")).toBe(0);
    });
  });

  test("sends a hand-written iterator one read at a time, and closes it once", async () => {
    const source = ASYNC.spy(range(9), { delay: () => sleep(700) });
    const { reader, close } = hold(source);
    const reads = Promise.all(range(3).map(() => outcome(reader.next())));
    expect(await settlesIn(1000, close())).toBe(true);
    await vi.runAllTimersAsync();
    expect(await reads).toEqual(isCache ? [0, "CONSUMED", "CONSUMED"] : [0, 1, 2]);
    expect(source.log.closes).toBe(1);
    if (!isCache) expect(source.log.misuse).toEqual([]);
  });

  test.runIf(name !== "zOneShot")(
    "checks closeTimeout, and takes one that is too long for a timer",
    async () => {
      for (const closeTimeout of [-1, 0.5, NaN, "5"])
        expect(() => hold([], { closeTimeout })).toThrow(RangeError);
      const { reader, close } = hold(stalled(), { closeTimeout: 2 ** 31 });
      void outcome(reader.next());
      expect(await settlesIn(1e6, close())).toBe(false);
    },
  );
});

test.each([
  ["restartableAsync", (options) => lib.restartableAsync(slowRows, options)()],
  ["toReiterableAsync", (options) => lib.toReiterableAsync(lib.reiterableAsync(slowRows), options)],
  ["cycleAsync over a re-iterable", (options) => lib.cycleAsync(lib.reiterableAsync(slowRows), options)],
  ["one wrapper over another", (options) => lib.peekableAsync(lib.onceAsync(slowRows()), options)],
])("%s takes closeTimeout, and its reads outlast it", async (_, wrap) => {
  const reader = ASYNC.open(wrap({ closeTimeout: 3000 }));
  const reads = Promise.all([reader.next(), reader.next()]);
  const closed = reader.return();
  expect([await settlesIn(2999, closed), await settlesIn(1, closed)]).toEqual([false, true]);
  await vi.runAllTimersAsync();
  expect(await reads).toEqual([item(0), item(1)]);
});

test("a pass of zAsyncReiterable that is closed in a slow check gets its item", async () => {
  const log = [];
  const Rows = zAsyncReiterable(z.number().transform((row) => sleep(5000, `row ${row}`)));
  const pass = ASYNC.open(Rows.parse(lib.reiterableAsync(() => slowRows(log))));
  const read = pass.next();
  expect(await settlesIn(1000, pass.return())).toBe(true);
  await vi.runAllTimersAsync();
  expect([await read, log]).toEqual([item("row 0"), ["released"]]);
});

test.each([
  ["peek(2)", lib.peekableAsync, (cursor) => cursor.peek(2), 2],
  ["seek(3)", lib.seekableAsync, (cursor) => cursor.seek(3), 3],
  ["nextIf()", lib.peekableAsync, (cursor) => cursor.nextIf(() => sleep(5000, true)), 0],
  [
    "the search of a partition's side",
    (rows) => lib.partitionAsync(rows, (row) => sleep(5000, row === 2)).reduce((a, b) => (b.return(), a)),
    (side) => outcome(side.next()),
    2,
  ],
])("%s is finished before a generator is closed", async (_, wrap, call, expected) => {
  const log = [];
  const reader = wrap(slowRows(log));
  const answer = call(reader);
  expect(await settlesIn(1000, reader.return())).toBe(true);
  await vi.runAllTimersAsync();
  expect([await answer, log]).toEqual([expected, ["released"]]);
});

test("a peek() that the close of a stream cuts short gets CONSUMED", async () => {
  const cursor = lib.peekableAsync(new PassThrough());
  const error = thrown(() => cursor.peek());
  await cursor.return();
  expect(await error).toMatchObject({ code: "CONSUMED", reason: "closed" });
});

test("a pending read that finds the end gets the generator's return value", async () => {
  const reader = lib.onceAsync({
    next: () => sleep(5000, { done: true, value: "sum" }),
    [Symbol.toStringTag]: "AsyncGenerator",
  });
  const read = reader.next();
  void reader.return();
  await vi.runAllTimersAsync();
  expect(await read).toEqual({ done: true, value: "sum" });
});

test("the error of a clean-up that the first closer did not wait for goes to the next", async () => {
  const reader = lib.onceAsync({
    next: () => sleep(5000, item(1)),
    return: () => Promise.reject("rollback"),
  });
  void reader.next();
  expect(await settlesIn(1000, reader.return())).toBe(true);
  await vi.runAllTimersAsync();
  expect(await thrown(() => reader.return())).toBe("rollback");
  await reader.return();
});

describe("throw() behind a slow read", () => {
  test("still reaches a generator, after the read has had its item", async () => {
    const log = [];
    async function* transaction() {
      try {
        yield await sleep(5000, "row");
      } catch (error) {
        yield log.push(`rolled back: ${error}`);
      } finally {
        log.push("released");
      }
    }
    const reader = lib.onceAsync(transaction());
    const [read, error] = [reader.next(), thrown(() => reader.throw("stop"))];
    expect([await settlesIn(1000, error), await error]).toEqual([true, "stop"]);
    await vi.runAllTimersAsync();
    expect([await read, log]).toEqual([item("row"), ["rolled back: stop", "released"]]);
  });

  test("closes a hand-written subscription", async () => {
    const subscription = { next: never, throw: vi.fn(), return: vi.fn() };
    const reader = lib.onceAsync(subscription);
    void reader.next();
    expect(await settlesIn(1000, reader.throw("stop"))).toBe(true);
    expect(subscription.return).toHaveBeenCalledOnce();
  });
});

describe.each([
  ["tee", (source, options?) => lib.teeAsync(source, 2, options), [0, 1], [0, 1]],
  [
    "partition",
    (source, options?) => lib.partitionAsync(source, (n) => n % 2 === 0, options),
    [0, 2],
    [1, 3],
  ],
])("the branches of a %s", (_, split, firstItems, secondItems) => {
  test("one that leaves waits for nothing, and takes nothing from its own read or the other's", async () => {
    const stream = new PassThrough({ objectMode: true });
    const [leaving, staying] = split(stream);
    const read = leaving.next();
    await leaving.return();
    for (const n of range(4)) stream.write(n);
    expect(await read).toEqual(item(0));
    expect(await ASYNC.loop(staying, 2)).toEqual(secondItems);
  });

  test("the last to be closed waits for the reads of the other, and then for the clean-up", async () => {
    const log = [];
    const [a, b] = split(slowRows(log), { closeTimeout: Infinity });
    const reads = Promise.all([a.next(), a.next()]);
    void a.return();
    const closed = b.return().then(() => [...log]);
    await vi.runAllTimersAsync();
    expect([await reads, await closed]).toEqual([firstItems.map(item), ["released"]]);
  });
});

test("a replay that has timed out keeps the item that comes late", async () => {
  const cache = lib.replayAsync(slowRows());
  const pass = thrown(() => ASYNC.loop(cache));
  expect(await settlesIn(1000, cache.close())).toBe(true);
  expect(await pass).toMatchObject({ code: "CONSUMED", reason: "closed" });
  await vi.runAllTimersAsync();
  expect(await ASYNC.loop(cache, 1)).toEqual([0]);
});

describe.each([
  [
    "toStream",
    lib.toStream,
    (stream) => ((reader) => [reader.read(), () => reader.cancel()])(stream.getReader()),
  ],
  [
    "toNodeStream",
    (source, options?) => toNodeStream(source, { ...options, objectMode: true }),
    (stream) => [stream.read(), () => new Promise((resolve) => stream.destroy().on("close", resolve))],
  ],
])("stopping %s", (_, convert, start) => {
  test("waits for a slow read and the clean-up, up to closeTimeout", async () => {
    const log = [];
    const [, stop] = start(convert(slowRows(log), { closeTimeout: 6000 }));
    await tick();
    const stopped = stop();
    expect([await settlesIn(5009, stopped), await settlesIn(1, stopped), log]).toEqual([
      false,
      true,
      ["released"],
    ]);
  });

  test.each([lib.replayAsync, spool])("does not wait for the quiet source of a cache", async (cache) => {
    const [, stop] = start(convert(cache(stalled())));
    await tick();
    expect(await settlesIn(1000, stop())).toBe(true);
  });
});
