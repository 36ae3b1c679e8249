import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import * as lib from "reiterable";
import { describe, expect, test } from "vitest";
import { ASYNC, range, thrown, TWINS } from "../support/twins.js";

describe.each(TWINS)("$name", (twin) => {
  const { lib, loop } = twin;
  const named = (name) => (twin.async ? `${name}Async(` : `${name}(`);
  const twice = async (source, count?) => {
    await loop(source, count).catch(() => {});
    return loop(source);
  };

  /** The function at fault, the cure that fits, and a program that needs it. */
  const CASES = [
    ["a second pass", "once", named("replay"), (o) => twice(lib.once([1], o))],
    ["a pass after break", "once", named("borrow"), (o) => twice(lib.once([1, 2], o), 1)],
    [
      "a pass after an error",
      "once",
      named("reiterable"),
      (o) => twice(lib.once(twin.spy([], { error: 1 }), o)),
    ],
    [
      "a source that another wrapper is reading",
      "replay",
      named("tee"),
      async (o, source = twin.spy([1, 2])) => (await lib.once(source).next(), lib.replay(source, o)),
    ],
    [
      "re-entry",
      "peekable",
      "Move that call out of the read",
      (o, cursor = lib.peekable({ next: () => cursor.next() }, o)) => cursor.next(),
    ],
    [
      "a factory that makes nothing new",
      "reiterable",
      "Create a new one inside the factory",
      (o, used = [1].values()) => twice(lib.reiterable(() => used, o)),
    ],
    [
      "a lagging branch",
      "tee",
      "1,000 items buffered for a branch that is not being read. Read or close that branch, or raise `limit`.",
      (o) => loop(lib.tee(range(2000), 2, { ...o, limit: 1000 })[0]),
    ],
    [
      "a long look",
      "peekable",
      "Look less far ahead",
      (o) => lib.peekable([1, 2], { ...o, limit: 1 }).peek(1),
    ],
    ["a long history", "seekable", "Set `history`", (o) => loop(lib.seekable([1, 2], { ...o, limit: 1 }))],
    [
      "a full cache",
      "replay",
      twin.async ? "spool()" : "reiterable(factory)",
      (o) => loop(lib.replay([1, 2], { ...o, limit: 1 })),
    ],
    ["an empty source", "first", named("peekable"), (o) => lib.first([], o)],
    ["a promise", "cycle", "await it", (o) => lib.cycle(Promise.resolve([]), o)],
  ];

  test.each(CASES)("%s: the message names %s or the label, and the cure", async (_, name, cure, run) => {
    const { message } = await thrown(() => run());
    expect(message).toContain(`${named(name)})`);
    expect(message).toContain(cure);
    expect((await thrown(() => run({ label: "rows" }))).message).toMatch(/^rows /);
  });
});

test.each([
  "once",
  "replay",
  "tee",
  "cycle",
  "peekable",
  "seekable",
  "stable",
  "first",
  "borrow",
  "toReiterable",
])("%s, given an async source, names its own twin", (name) => {
  expect(() => lib[name](ASYNC.spy([]))).toThrow(`Use ${name}Async() instead.`);
});

test("a stream that was read out of sight gets no count, and no advice that comes too late", async () => {
  const request = Readable.from(["a"]);
  await text(request);
  // eslint-disable-next-line reiterable/no-reuse -- the misuse under test
  const { message } = await thrown(() => lib.replayAsync(request));
  expect(message).toContain("Give the stream to replayAsync() before anything else reads it.");
  expect(message).not.toContain("items read");
});

test("a bad option is blamed on its function", () => {
  expect(() => lib.teeAsync([], 2, { limit: -1 })).toThrow("teeAsync(): limit must be a whole number");
});

test.each([
  [new Response("a"), "pass response.body."],
  [new Request("http://localhost", { method: "POST", body: "a" }), "pass request.body."],
  [new Blob(["a"]), "pass blob.stream()."],
])("a value that holds a stream gets the way to it (%#)", async (value, cure) => {
  expect((await thrown(() => lib.replayAsync(value))).message).toContain(cure);
  expect((await thrown(() => lib.replay(value))).message).toContain(`${cure} Use replayAsync() instead.`);
});

test("a stream whose only chunk was sniffed names borrowAsync, and that works", async () => {
  const make = () => new ReadableStream({ start: (c) => (c.enqueue("%PDF"), c.close()) });
  const [sniffed, borrowed] = [make(), make()];
  const reader = sniffed.getReader();
  await reader.read();
  reader.releaseLock();
  expect((await thrown(() => text(lib.onceAsync(sniffed)))).message).toContain("borrowAsync(stream)");

  const view = lib.borrowAsync(borrowed);
  expect([await lib.firstAsync(view), await text(view)]).toEqual(["%PDF", ""]);
});
