import { PassThrough } from "node:stream";
import { text } from "node:stream/consumers";
import { finished, pipeline } from "node:stream/promises";
import { borrowAsync, onceAsync, replayAsync, toStream } from "reiterable";
import { toNodeStream } from "reiterable/node";
import { describe, expect, test } from "vitest";
import { stalled } from "../support/holders.js";
import { ASYNC_SOURCES, SYNC_SOURCES } from "../support/sources.js";
import { ASYNC, range, thrown, tick } from "../support/twins.js";

const KINDS = [
  {
    name: "toStream",
    convert: toStream,
    stop: (stream) => stream.cancel(),
    pipe: (stream) => stream.pipeTo(new WritableStream()),
  },
  {
    name: "toNodeStream",
    convert: (source, options?) => toNodeStream(source, { ...options, objectMode: true }),
    stop: (stream) => finished(stream.destroy()).catch(() => {}),
    pipe: (stream) => pipeline(stream, new PassThrough({ objectMode: true }).resume()),
  },
];

describe.each(KINDS)("$name", ({ name, convert, stop, pipe }) => {
  test.each([...SYNC_SOURCES, ...ASYNC_SOURCES])("reads a $name", async ({ make, items }) => {
    expect(await ASYNC.loop(convert(make()))).toEqual(items);
  });

  test("reads nothing until it is read, and closes an unread source", async () => {
    const source = ASYNC.spy([1]);
    const stream = convert(source);
    await tick();
    await stop(stream);
    expect(source.log).toMatchObject({ reads: 0, closes: 1 });
  });

  test("does not run far ahead of its reader, and closes the source when that leaves", async () => {
    const source = ASYNC.spy(range(1000));
    await ASYNC.loop(convert(source), 1);
    await expect.poll(() => source.log.closes).toBe(1);
    expect(source.log.reads).toBeLessThan(20);
  });

  test("stopping it closes one pass, and the next one is whole", async () => {
    const body = replayAsync(ASYNC.spy(range(100)));
    await ASYNC.loop(convert(body), 2);
    expect(await ASYNC.loop(convert(body))).toEqual(range(100));
  });

  test("can be stopped while the source is stalled", async () => {
    expect(await ASYNC.loop(convert(stalled("a")), 1)).toEqual(["a"]);
  });

  test("fails with the source's error, and never just ends", async () => {
    const error = new Error("disk");
    expect(await thrown(() => ASYNC.loop(convert(ASYNC.spy([1], { error }))))).toBe(error);
    await expect(ASYNC.loop(convert(ASYNC.spy([1], { error: undefined })))).rejects.not.toBe(error);
  });

  test("a second stream over a one-shot is CONSUMED", async () => {
    for (const source of [onceAsync([1]), [1].values()]) {
      await ASYNC.loop(convert(source));
      expect(await thrown(() => convert(source, { label: "body" }))).toMatchObject({
        code: "CONSUMED",
        label: "body",
      });
    }
  });

  describe.each([
    ["a loop", (stream) => ASYNC.loop(stream)],
    ["a pipe", pipe],
  ])("%s", (_, pass) => {
    test.each([
      ["a loop", [1], (stream) => ASYNC.loop(stream), "exhausted"],
      ["a loop that found nothing", [], (stream) => ASYNC.loop(stream), "exhausted"],
      ["a pipe", [1], pipe, "exhausted"],
      ["a break", range(99), (stream) => ASYNC.loop(stream, 1), "closed"],
      ["stopping it", [1], stop, "closed"],
    ])("after %s is CONSUMED", async (_, items, use, reason) => {
      const stream = convert(replayAsync(items));
      await use(stream);
      const message = expect.stringContaining(`call ${name}() again`);
      expect(await thrown(() => pass(stream))).toMatchObject({ code: "CONSUMED", reason, message });
    });
  });

  test("loops over a borrowed one go on, also after its last item", async () => {
    const view = borrowAsync(convert([1, 2]));
    const loops = [];
    for (const _ of range(4)) loops.push(await ASYNC.loop(view, 1).finally(tick));
    expect(loops).toEqual([[1], [2], [], []]);
  });

  test("refuses what cannot be iterated", async () => {
    expect(await thrown(() => convert(5))).toMatchObject({ code: "NOT_ITERABLE" });
  });
});

test("a loop over toStream may follow a read by hand that found the end, or a loop that kept it open", async () => {
  const [empty, full] = [toStream([]), toStream([1, 2])];
  const reader = empty.getReader();
  await reader.read();
  reader.releaseLock();
  await ASYNC.loop(full.values({ preventCancel: true }), 1);
  expect([await ASYNC.loop(empty), await ASYNC.loop(full)]).toEqual([[], [2]]);
});

describe("toNodeStream in byte mode", () => {
  test("takes a Buffer as one chunk", async () => {
    expect(await text(toNodeStream(Buffer.from("whole")))).toBe("whole");
  });

  test("takes strings and any view of bytes, and is not ended by an empty one", async () => {
    const views = [new DataView(Uint8Array.of(0, 99).buffer, 1), Uint16Array.of(0x6464)];
    const stream = toNodeStream(["", "a", Buffer.alloc(0), "", Buffer.from("b"), ...views, ""]);
    expect(stream.readableObjectMode).toBe(false);
    expect(await text(stream)).toBe("abcdd");
  });

  test.each([
    [null, true],
    [null, false],
    [undefined, false],
    [{ row: "secret" }, false],
  ])("an item that it cannot carry (%j) is INVALID, and closes the source", async (item, objectMode) => {
    const source = ASYNC.spy(["a", item, "b"]);
    const error = await thrown(() => toNodeStream(source, { objectMode }).toArray());
    expect(error).toMatchObject({
      code: "INVALID",
      index: 1,
      message: expect.not.stringContaining("secret"),
    });
    expect(source.log.closes).toBe(1);
  });
});
