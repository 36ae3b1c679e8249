// A stream can be stopped in the middle of a read. No test here lets the clock run, so none needs the timer.
import { once } from "node:events";
import { createReadStream } from "node:fs";
import { request } from "node:http";
import { createInterface } from "node:readline";
import { PassThrough, Readable, Stream } from "node:stream";
import { onceAsync, peekableAsync, replayAsync } from "reiterable";
import streamx from "streamx";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { HOLDERS, outcome } from "../../support/holders.js";
import { serve } from "../../support/server.js";
import { ASYNC, item, range, thrown, tick } from "../../support/twins.js";

beforeEach(() => void vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] }));
afterEach(() => void vi.useRealTimers());

function nodeStream() {
  const stream = new PassThrough({ objectMode: true });
  return { stream, send: (chunk) => stream.write(chunk) };
}

/** Each is open and quiet, until `send` gives it a chunk. */
const FEEDS = {
  "a Node stream": nodeStream,
  "a web stream"() {
    let controller;
    const stream = new ReadableStream({ start: (given) => void (controller = given) });
    return { stream, send: (chunk) => controller.enqueue(chunk) };
  },
  readline() {
    const input = new PassThrough();
    return { stream: createInterface({ input }), send: (line) => input.write(`${line}\n`) };
  },
  "a stream that has only pipe()"() {
    const stream = Object.assign(new Stream(), { readable: true });
    return { stream, send: (chunk) => stream.emit("data", chunk) };
  },
  "a wrapper over a stream"() {
    const { stream, send } = nodeStream();
    return { stream: peekableAsync(stream), send };
  },
};

describe.each(HOLDERS)("closing $name", ({ name, hold }) => {
  const end = name === "replay" || name === "spool" ? "CONSUMED" : "done";

  describe.each(Object.entries(FEEDS))("over %s", (_, makeFeed) => {
    test.each([0, 1, 2, 3])(
      "gives three pending reads the %i chunks that came just before",
      async (count) => {
        const { stream, send } = makeFeed();
        const { reader, close } = hold(stream);
        const reads = Promise.all(range(3).map(() => outcome(reader.next())));
        await tick();
        const chunks = ["a", "b", "c"].slice(0, count);
        chunks.forEach(send);
        await close();
        expect(await reads).toEqual([...chunks, end, end, end].slice(0, 3));
        expect(vi.getTimerCount()).toBe(0);
      },
    );
  });

  test("leaves a file closed", async () => {
    const file = createReadStream(new URL(import.meta.url), { highWaterMark: 16 });
    const onClose = vi.fn();
    const { reader, close } = hold(file.on("close", onClose));
    await reader.next();
    await close();
    expect([file.closed, onClose.mock.calls.length]).toEqual([true, 1]);
  });
});

test.each(["a Node stream", "a web stream"])(
  "the first read of %s gets what it held, in the same turn",
  async (kind) => {
    const { stream, send } = FEEDS[kind]();
    ["a", "b", "c"].forEach(send);
    const reader = onceAsync(stream);
    const [first, second] = await Promise.all([reader.next(), reader.next(), reader.return()]);
    expect([first, second]).toEqual([item("a"), item("b")]);
  },
);

describe.each([
  ["Node's own", (destroy) => new Readable({ read() {}, destroy: (_, done) => destroy(done) })],
  ["streamx", (destroy) => new streamx.Readable({ destroy })],
])("the clean-up of a stream: %s", (_, make) => {
  test.each(["unread", "idle", "stalled"])(
    "is awaited by every closer when it is %s, and fails the first",
    async (state) => {
      let finish;
      const stream = make((done) => (finish = done));
      const reader = onceAsync(stream);
      stream.push("a");
      if (state !== "unread") await reader.next();
      if (state === "stalled") void reader.next();

      const [error, answers] = [new Error("close failed"), []];
      const closers = range(2).map(() => outcome(reader.return()).then((answer) => answers.push(answer)));
      await tick();
      expect(answers).toEqual([]);
      finish(error);
      await Promise.all(closers);
      expect(new Set(answers)).toEqual(new Set([error, "done"]));
    },
  );
});

test("a stream that broke just before the close gives its error to the pending read", async () => {
  const [stream, error] = [new PassThrough(), new Error("reset")];
  const reader = onceAsync(stream);
  const read = thrown(() => reader.next());
  stream.destroy(error);
  await reader.return();
  expect(await read).toBe(error);
});

test("a subclass's own iterator is not gone around to get the chunks that it holds", async () => {
  class Shouting extends PassThrough {
    async *[Symbol.asyncIterator]() {
      for await (const word of this.iterator()) yield word.toUpperCase();
    }
  }
  const stream = new Shouting({ objectMode: true });
  stream.write("a");
  stream.write("b");
  const reader = onceAsync(stream);
  const reads = Promise.all([outcome(reader.next()), outcome(reader.next())]);
  await reader.return();
  expect(await reads).toEqual(["A", "done"]);
});

test("a pass over a closed replay fails rather than coming up short, and the cache stays readable", async () => {
  const { stream, send } = nodeStream();
  const tokens = replayAsync(stream);
  const pass = thrown(() => ASYNC.loop(tokens));
  send("a");
  await tick();
  await tokens.close();
  expect(await pass).toMatchObject({ code: "CONSUMED", reason: "closed" });
  expect(await ASYNC.loop(tokens, 1)).toEqual(["a"]);
});

test("a server can leave a stalled upload, and still answer it", async () => {
  const { server, url } = await serve();
  const client = request(url, { method: "POST", agent: false });
  client.on("error", () => {}).write("a");
  const [incoming, response] = await once(server, "request");

  const body = onceAsync(incoming);
  expect(await body.next()).toEqual(item(Buffer.from("a")));
  const read = outcome(body.next());
  await body.return();
  expect([await read, incoming.socket]).toEqual(["done", response.socket]);
  response.writeHead(408).end();
  expect((await once(client, "response"))[0].statusCode).toBe(408);
});
