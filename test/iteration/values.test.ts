import { format, inspect, isDeepStrictEqual } from "node:util";
import { reactive, readonly, ref } from "@vue/reactivity";
import * as lib from "reiterable";
import { spool } from "reiterable/node";
import { describe, expect, test } from "vitest";
import { ASYNC, SYNC, thrown, TWINS } from "../support/twins.js";
import { READERS } from "../support/wrappers.js";

const ITEMS = ["secret", "private"];

const REITERABLES = [
  { name: "replay", wrap: ({ lib }, items, options) => lib.replay(items[Symbol.iterator](), options) },
  { name: "reiterable", wrap: ({ lib }, items, options) => lib.reiterable(() => items, options) },
  { name: "restartable", wrap: ({ lib }, items, options) => lib.restartable(() => items, options)() },
  { name: "stable", wrap: ({ lib }, items, options) => lib.stable(items, options) },
];
const BORROW = { name: "borrow", wrap: ({ lib }, items, options) => lib.borrow(items, options) };

describe.each(TWINS)("$name", (twin) => {
  describe.each([...READERS, ...REITERABLES, BORROW])("$name", ({ wrap }) => {
    const make = (options?) => wrap(twin, ITEMS, options);

    test("is an instance of a named class, with no enumerable key", () => {
      const keys = [];
      for (const key in make()) keys.push(key);
      expect([keys, Object.getOwnPropertyNames({ ...make() })]).toEqual([[], []]);
      expect(make().constructor.name).toMatch(/^_?[A-Z]\w{3,}$/);
      expect(make().constructor).not.toBe(Object);
    });

    test("logs its label and state, and no item", async () => {
      const value = make({ label: "rows" });
      expect(inspect(value)).toMatch(
        /^\w+\(\) \{ label: "(rows|contract argument.*)", state: "(open|ready)"/,
      );
      await twin.loop(value);
      expect(inspect(value, { depth: 9, showHidden: true })).not.toContain("secret");
    });

    test.each([
      ["ref", (value) => ref(value).value],
      ["reactive", (value) => reactive({ value }).value],
      ["readonly", (value) => readonly([value])[0]],
    ])("works in Vue's %s", async (_, store) => {
      expect(await twin.loop(store(make()))).toEqual(ITEMS);
    });
  });

  test("logging follows the state", async () => {
    const rows = twin.lib.once(ITEMS);
    await twin.loop(rows, 1);
    expect(inspect(rows)).toBe(`once${twin.async ? "Async" : ""}() { state: "closed", itemsRead: 1 }`);
  });

  test("a cursor's and a branch's methods work in Vue's state", async () => {
    const { cursor, branch } = reactive({ cursor: twin.lib.seekable(ITEMS), branch: twin.lib.tee(ITEMS)[0] });
    expect([await cursor.peek(), await cursor.seek(2), cursor.current]).toEqual(["secret", 2, "private"]);
    expect(await twin.loop(branch.fork())).toEqual(ITEMS);
  });

  test.each(REITERABLES)("$name works behind a plain proxy", async ({ wrap }) => {
    expect(await twin.loop(new Proxy(wrap(twin, ITEMS), {}))).toEqual(ITEMS);
  });

  describe.each(REITERABLES)("$name", ({ wrap }) => {
    test("has a spread copy that is re-iterable", async () => {
      const page = { ...wrap(twin, ITEMS), total: 2 };
      expect([await twin.loop(page), await twin.loop(page)]).toEqual([ITEMS, ITEMS]);
      expect(twin.async ? lib.isAsyncReiterable(page) : lib.isReiterable(page)).toBe(true);
    });

    test("is not deep-equal to one of other items", () => {
      expect(isDeepStrictEqual(wrap(twin, ITEMS), wrap(twin, ["other"]))).toBe(false);
    });
  });

  test("disposing of a spread copy of a replay closes the source", async () => {
    const source = twin.spy([1]);
    await twin.dispose({ ...twin.lib.replay(source) });
    expect(source.log.closes).toBe(1);
  });

  test("close works unbound", async () => {
    const source = twin.spy([1]);
    const { close } = twin.lib.replay(source);
    await close();
    expect(source.log.closes).toBe(1);
  });
});

test.each([[[1]], [new Set([1])], [new Map([[1, 2]])]])("a reactive %s is a collection", (collection) => {
  const proxy = reactive(collection);
  expect(lib.toReiterable(proxy)).toBe(proxy);
});

describe("JSON of a sync re-iterable", () => {
  test.each(REITERABLES)("$name gives its items, each time", ({ wrap }) => {
    const rows = wrap(SYNC, ITEMS);
    expect(JSON.parse(JSON.stringify([rows, { rows }]))).toEqual([ITEMS, { rows: ITEMS }]);
  });

  test("an endless one gets BUFFER_LIMIT", async () => {
    const result = { done: false, value: 0 };
    const endless = lib.reiterable(() => ({ next: () => result }));
    expect(await thrown(() => JSON.stringify(endless))).toMatchObject({ code: "BUFFER_LIMIT" });
  });
});

test.each([...REITERABLES, ...READERS, { name: "spool", wrap: (_, items) => spool(items) }])(
  "async $name cannot be sent as text, can be logged as JSON, and is read by neither",
  async ({ wrap }) => {
    const value = wrap(ASYNC, { [Symbol.iterator]: () => ITEMS.values() });
    for (const convert of [String, JSON.stringify, (body) => `${body}`, (body) => body + ""]) {
      const error = await thrown(() => convert(value));
      expect(error).toBeInstanceOf(TypeError);
      expect(error.message).toMatch(/toStream.*toNodeStream/);
    }
    // A snapshot calls toJSON with no key.
    const logged = [...JSON.parse(JSON.stringify([value, { value }])), value.toJSON()];
    expect(logged).toEqual([inspect(value), { value: inspect(value) }, inspect(value)]);
    expect(await ASYNC.loop(value)).toEqual(ITEMS);
  },
);

test("a copy that is given another iterator method is no longer proven", () => {
  const copy = { ...lib.replayAsync(ITEMS), async *[Symbol.asyncIterator]() {} };
  expect(lib.isAsyncReiterable(copy)).toBe(false);
});

test("a log format shows an async wrapper with %o, and throws with %s", () => {
  const body = lib.replayAsync(ITEMS);
  expect(format("%o", body)).toBe(inspect(body));
  expect(() => format("%s", body)).toThrow(TypeError);
});

test("a structured clone has no item", () => {
  expect(structuredClone(lib.replay(ITEMS))).toEqual({});
});
