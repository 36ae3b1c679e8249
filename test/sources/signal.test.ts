import { getEventListeners, once } from "node:events";
import { PassThrough } from "node:stream";
import * as lib from "reiterable";
import { spool, toNodeStream } from "reiterable/node";
import { describe, expect, test, vi } from "vitest";
import { onLinux, openFiles } from "../node/open-files.js";
import { HOLDERS, stalled } from "../support/holders.js";
import { scratchFolder } from "../support/project.js";
import { ASYNC, thrown, tick } from "../support/twins.js";

const reason = new Error("aborted");
const listeners = (signal) => getEventListeners(signal, "abort").length;

describe.each(HOLDERS.filter(({ name }) => name !== "zOneShot"))("$name", ({ name, hold }) => {
  function aborting(source) {
    const controller = new AbortController();
    const { signal } = controller;
    return { ...hold(source, { signal }), signal, abort: () => controller.abort(reason) };
  }

  test("aborting rejects pending and later reads, even of a stalled source", async () => {
    const { reader, abort, signal, close } = aborting(stalled("a"));
    await reader.next();
    const pending = [thrown(() => reader.next()), thrown(() => reader.next())];
    await tick();
    abort();
    for (const error of [...pending, thrown(() => reader.next())]) expect(await error).toBe(reason);
    await close();
    expect(listeners(signal)).toBe(0);
  });

  test("aborting closes an idle source, once", async () => {
    const source = ASYNC.spy([1, 2]);
    const { reader, abort, close } = aborting(source);
    await reader.next();
    abort();
    await vi.waitFor(() => expect(source.log.closes).toBe(1));
    await close();
    expect(source.log).toMatchObject({ reads: 1, closes: 1, misuse: [] });
  });

  test("aborting destroys a stream under a pending read", async () => {
    const stream = new PassThrough();
    const { reader, abort } = aborting(stream);
    const pending = thrown(() => reader.next());
    await tick();
    abort();
    expect(await pending).toBe(reason);
    await vi.waitFor(() => expect(stream.destroyed).toBe(true));
  });

  test("a signal that is already aborted lets nothing be read", async () => {
    const source = ASYNC.spy([1]);
    const { reader } = hold(source, { signal: AbortSignal.abort(reason) });
    expect(await thrown(() => reader.next())).toBe(reason);
    expect(source.log.reads).toBe(0);
  });

  test.each([
    ["its end", [], {}, ({ reader }) => ASYNC.loop(reader)],
    ["a failure", [], { error: "disk" }, ({ reader }) => thrown(() => reader.next())],
    ["a close", [1, 2], {}, ({ reader, close }) => reader.next().then(close)],
  ])("leaves no listener after %s", async (_, items, options, finish) => {
    const held = aborting(ASYNC.spy(items, options));
    await finish(held);
    expect(listeners(held.signal)).toBe(0);
  });

  test("null is no signal, as it is to fetch", async () => {
    expect(await ASYNC.loop(hold(["a"], { signal: null }).reader, 1)).toEqual(["a"]);
  });

  test("something that is no signal is refused", () => {
    expect(() => hold([], { signal: new AbortController() }), name).toThrow("must be an AbortSignal");
  });
});

test("every branch of a tee gets the reason, although it has items waiting", async () => {
  const controller = new AbortController();
  const [ahead, behind] = lib.teeAsync([1, 2], 2, { signal: controller.signal });
  await ahead.next();
  controller.abort(reason);
  expect(await thrown(() => behind.next())).toBe(reason);
});

test("a branch that is waiting for room gets the reason", async () => {
  const controller = new AbortController();
  const [ahead] = lib.teeAsync([1, 2, 3], 2, { limit: 1, whenFull: "wait", signal: controller.signal });
  const pass = thrown(() => ASYNC.loop(ahead));
  await tick();
  controller.abort(reason);
  expect(await pass).toBe(reason);
});

test.each([
  ["firstAsync", (signal) => lib.firstAsync(stalled(), { signal })],
  ["toReiterableAsync", (signal) => ASYNC.loop(lib.toReiterableAsync([new Promise(() => {})], { signal }))],
  ["restartableAsync", (signal) => ASYNC.loop(lib.restartableAsync(stalled, { signal })())],
  ["a stalled factory", (signal) => ASYNC.loop(lib.reiterableAsync(() => new Promise(() => {}), { signal }))],
  ["peek()", (signal) => lib.peekableAsync(stalled(), { signal }).peek()],
  ["toStream", (signal) => lib.toStream(stalled(), { signal }).getReader().read()],
])("%s rejects with the reason", async (_, start) => {
  const controller = new AbortController();
  const error = thrown(() => start(controller.signal));
  await tick();
  controller.abort(reason);
  expect(await error).toBe(reason);
});

test("a web stream is cancelled with the reason", async () => {
  const [controller, cancel] = [new AbortController(), vi.fn()];
  lib.replayAsync(new ReadableStream({ cancel }), { signal: controller.signal });
  controller.abort(reason);
  await vi.waitFor(() => expect(cancel.mock.calls).toEqual([[reason]]));
});

const directory = scratchFolder();

test.runIf(onLinux)("aborting frees a spool's file", async () => {
  const controller = new AbortController();
  await ASYNC.loop(spool(stalled("a"), { memory: 0, directory, signal: controller.signal }), 1);
  expect(openFiles(directory)).toHaveLength(1);
  controller.abort(reason);
  await vi.waitFor(() => expect(openFiles(directory)).toEqual([]));
});

test.runIf(onLinux)("aborting frees the file of a spool whose source has ended", async () => {
  const controller = new AbortController();
  await ASYNC.loop(spool(["a"], { memory: 0, directory, signal: controller.signal }));
  expect(openFiles(directory)).toHaveLength(1);
  controller.abort(reason);
  await vi.waitFor(() => expect(openFiles(directory)).toEqual([]));
});

test("a spool stops listening when its file is freed", async () => {
  const { signal } = new AbortController();
  const body = spool(["a"], { memory: 0, directory, signal });
  await ASYNC.loop(body);
  expect(listeners(signal)).toBe(1);
  await body.close();
  expect(listeners(signal)).toBe(0);
});

test("a call that waits for a callback after the source has ended gets the reason", async () => {
  const controller = new AbortController();
  const cursor = lib.peekableAsync([1], { signal: controller.signal });
  await cursor.hasNext(1);
  const error = thrown(() => cursor.nextIf(() => new Promise(() => {})));
  controller.abort(reason);
  expect(await error).toBe(reason);
});

test("an abort after a Node stream was destroyed is no error of that stream", async () => {
  const controller = new AbortController();
  const stream = toNodeStream(stalled(), { signal: controller.signal }).resume();
  await tick();
  const closed = once(stream.destroy(), "close");
  controller.abort(reason);
  await expect(closed).resolves.toEqual([]);
});
