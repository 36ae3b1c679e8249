import { contract, contractAsync, zOneShot, zReiterable } from "reiterable/zod";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { spy } from "../support/spy.js";
import { thrown } from "../support/twins.js";

describe.each([
  ["contract", contract],
  ["contractAsync", contractAsync],
])("%s", (_, under) => {
  const total = under(
    { name: "total", input: [v.number(), zReiterable(z.coerce.number())], output: z.number().max(99) },
    function (start, xs) {
      return [...xs].reduce((sum, x) => sum + x, start + (this?.bonus ?? 0));
    },
  );

  test("parses the arguments and keeps this", async () => {
    expect(await total(1, ["2", "3"])).toBe(6);
    expect(await { bonus: 10, total }.total(1, [])).toBe(11);
    expect(await total.safe.call({ bonus: 10 }, 1, [])).toEqual({ success: true, data: 11 });
    expect([total.name, total.length]).toEqual(["total", 2]);
  });

  test.each([
    ["NOT_REITERABLE", "total argument 2", [1, [1].values()], { reason: "one-shot" }],
    ["INVALID", "total argument 2", [1, [1, "x"]], { index: 1, issues: [{ path: [1] }] }],
    ["INVALID", "total argument 2", [1, 5], { message: expect.stringContaining("it is not iterable") }],
    ["INVALID", "total argument 1", ["secret", []], { message: expect.not.stringContaining("secret") }],
    ["INVALID", "total result", [100, []], { issues: [{ code: "too_big" }] }],
  ])("throws %s for %s (%#)", async (code, label, args, extra) => {
    const expected = { code, label, ...extra };
    expect(await thrown(() => total(...args))).toMatchObject(expected);
    expect(await total.safe(...args)).toMatchObject({ success: false, error: expected });
  });

  test("names the argument in errors thrown during iteration, at any depth", async () => {
    const rows = zOneShot(z.number(), { label: "rows" });
    const run = under({ input: [z.object({ rows: rows.optional() })] }, function load(options) {
      return [...options.rows, ...options.rows];
    });
    const label = "load argument 1 (rows)";
    expect(await thrown(() => run({ rows: spy([1, "x"]) }))).toMatchObject({
      code: "INVALID",
      index: 1,
      label,
    });
    const source = spy([1]);
    expect(await thrown(() => run({ rows: source }))).toMatchObject({ code: "CONSUMED", label });
    expect(await thrown(() => run({ rows: source }))).toMatchObject({
      code: "CONSUMED",
      itemsRead: 1,
      label,
    });
    expect((await thrown(() => [...rows.parse(spy(["x"]))])).label).toBe("rows");
  });

  test("names the result in errors thrown during iteration", async () => {
    const list = await under({ name: "list", input: [], output: zOneShot(z.number()) }, () => spy(["x"]))();
    expect(await thrown(() => [...list])).toMatchObject({ code: "INVALID", label: "list result" });
  });

  test("finds a refusal inside a union", async () => {
    const fn = under({ input: [z.union([z.number(), zReiterable()])] }, () => 0);
    expect(await thrown(() => fn(spy([])))).toMatchObject({ code: "NOT_REITERABLE" });
  });

  test("a refused call leaves the other arguments untouched", async () => {
    const fn = under({ input: [zOneShot(), z.number()] }, (xs) => [...xs]);
    const source = spy([1]);
    await thrown(() => fn(source, "x"));
    expect(await fn(source, 1)).toEqual([1]);
  });

  test("safe lets other errors through", async () => {
    const fn = under({ input: [z.string()] }, (text) => JSON.parse(text));
    expect(await thrown(() => fn.safe("{"))).toBeInstanceOf(SyntaxError);
  });

  test("an argument that is a promise stays one, and extra arguments are dropped", async () => {
    const promise = Promise.resolve(1);
    const args = await under({ input: [z.unknown()] }, (...all) => all)(promise, 2);
    expect([args.length, args[0] === promise]).toEqual([1, true]);
  });

  test("a bad spec is a TypeError at once", () => {
    expect(() => under({ input: z.number() }, () => 0)).toThrow("one schema per argument");
    expect(() => under({ input: [1] }, () => 0)).toThrow("Standard Schema");
    expect(() => under({ input: [] })).toThrow("must be a function");
  });
});

test("only contractAsync takes an async schema, and it awaits the result before parsing it", async () => {
  const spec = { input: [z.string().transform(async (text) => text.length)], output: z.number() };
  expect(() => contract(spec, (n) => n)("ab")).toThrow("contractAsync");
  expect(await contractAsync(spec, async (n) => n * 2)("ab")).toBe(4);
});
