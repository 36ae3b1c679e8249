import { reactive } from "@vue/reactivity";
import { zAsyncOneShot, zAsyncReiterable, zOneShot, zReiterable } from "reiterable/zod";
import { describe, expect, onTestFinished, test } from "vitest";
import { z } from "zod";
import * as mini from "zod/mini";
import { linkedProject, node } from "../support/project.js";
import { ASYNC, SYNC, thrown } from "../support/twins.js";
import { compareJsonSchemas, compareParses } from "./differential.js";

test("random schemas parse and encode as they do around z.array", async () => {
  const { passed, failed } = await compareParses(1500, 20_260);
  expect(Math.min(passed, failed)).toBeGreaterThan(200);
});

test("random schemas have the JSON Schema that they have around z.array", () => {
  expect(() => compareJsonSchemas(300, 20_260)).not.toThrow();
});

const digits = z.codec(z.string(), z.number(), { decode: Number, encode: String });
const issuesOf = (schema, value, options) => schema.safeParse(value, options).error?.issues;

describe.each([
  { name: "zReiterable", twin: SYNC, list: zReiterable },
  { name: "zOneShot", twin: SYNC, list: zOneShot },
  { name: "zAsyncReiterable", twin: ASYNC, list: zAsyncReiterable },
  { name: "zAsyncOneShot", twin: ASYNC, list: zAsyncOneShot },
])("$name on a collection", ({ twin, list }) => {
  test.each([[[]], [[1, "x"]], [[9]], [[1, 2, 3]], [["x", 2, 3]]])(
    "has the issues of z.array for %j",
    (items) => {
      const item = z.number().max(5);
      const expected = issuesOf(
        z
          .array(item)
          .min(1)
          .max(2)
          .refine(() => false),
        items,
        { reportInput: true },
      );
      const schema = list(item, { min: 1, max: 2 }).refine(() => false);
      for (const collection of [items, new Set(items), reactive([...items]), reactive(new Set(items))]) {
        const issues = issuesOf(schema, collection, { reportInput: true });
        // A refinement's input is the schema's output, which is no array.
        expect(issues.filter(({ code }) => code !== "custom")).toEqual(
          expected.filter(({ code }) => code !== "custom"),
        );
        expect(issues.map(({ code }) => code)).toEqual(expected.map(({ code }) => code));
      }
    },
  );

  test("is an array to JSON Schema and to tools that walk schemas", () => {
    const schema = list(digits, { min: 1, max: 2 });
    const array = z.array(digits).min(1).max(2);
    expect(schema.toJSONSchema()).toEqual(array.toJSONSchema());
    expect(z.toJSONSchema(schema, { io: "input" })).toMatchObject({ items: { type: "string" }, minItems: 1 });
    expect(z.toJSONSchema(list())).toEqual(z.toJSONSchema(z.array(z.unknown())));
    expect([schema instanceof z.ZodArray, schema.element]).toEqual([true, digits]);
  });

  test("encodes a Set, and its own output, to an array", async () => {
    for (const schema of [list(), list(z.number()), list(z.number(), { min: 1 })]) {
      const output = schema.parse(new Set([1, 2]));
      expect([z.encode(schema, new Set([1, 2])), z.encode(schema, output)]).toStrictEqual([
        [1, 2],
        [1, 2],
      ]);
      expect(await twin.loop(output)).toEqual([1, 2]);
    }
  });

  // zReiterable gives back the caller's own array.
  describe.skipIf(list === zReiterable).each([undefined, z.number()])("its wrapper (%#)", (item) => {
    test("reads the items that were checked, whatever happens to the array", async () => {
      const ids = [1, 2];
      const output = list(item).parse(ids);
      ids.splice(0, 1, "unchecked", "too");
      expect(await twin.loop(output)).toEqual([1, 2]);
    });

    test("is JSON for those items, before and after it is read", async () => {
      const ids = list(item).parse(new Set([1, 2]));
      const results = [JSON.stringify({ ids }), await twin.loop(ids), JSON.stringify([ids])];
      expect(results).toEqual(['{"ids":[1,2]}', [1, 2], "[[1,2]]"]);
    });
  });

  test("encodes to a collection", () => {
    expect(z.encode(list(digits, { min: 1 }), new Set([1, 2]))).toEqual(["1", "2"]);
    expect(z.encode(list(), [1])).toEqual([1]);
    expect(z.safeEncode(list(digits, { min: 1 }), new Set()).error.issues).toMatchObject([
      { code: "too_small" },
    ]);
  });

  test("a refinement gets the schema's output", async () => {
    let seen;
    const output = list(digits, { min: 1 })
      .refine((xs) => (seen = xs))
      .parse(["1"]);
    expect([seen === output, await twin.loop(output)]).toEqual([true, [1]]);
  });

  test("follows the global locale", () => {
    onTestFinished(() => void z.config(z.locales.en()));
    z.config(z.locales.de());
    expect(issuesOf(list(z.number(), { min: 2 }), new Set(["x"]))).toEqual(
      issuesOf(z.array(z.number()).min(2), ["x"]),
    );
  });

  test("length checks that are added later count too", async () => {
    const schema = list().check(z.length(2, "a pair"));
    expect(issuesOf(schema, new Set([1]))).toMatchObject([{ code: "too_small", message: "a pair" }]);
    for (const items of [[1], [1, 2, 3]]) {
      const lazy = {
        *[Symbol.iterator]() {
          yield* items;
        },
      };
      expect((await thrown(() => twin.loop(schema.parse(lazy)))).issues).toMatchObject([
        { message: "a pair" },
      ]);
    }
  });

  test("an item runs once, whether it passes, fails or is async", async () => {
    const seen = [];
    const drain = z.any().transform((cells) => (seen.push([...cells]), seen.at(-1)));
    expect(list(drain.pipe(z.array(z.number()))).safeParse([["bad"].values()]).success).toBe(false);
    const parsed = await list(drain.transform(async (cells) => cells)).parseAsync([[1, 2].values()]);
    expect([await twin.loop(parsed), seen]).toEqual([[[1, 2]], [["bad"], [1, 2]]]);
  });

  test("each node of a tree is checked once", () => {
    let checks = 0;
    const Tree = z.object({
      size: z.number().refine((size) => ++checks && size > 0),
      get branches() {
        return list(Tree);
      },
    });
    let tree = { size: 0, branches: [] };
    for (let depth = 0; depth < 12; depth++) tree = { size: 1, branches: [tree] };
    expect(issuesOf(Tree, tree)[0].path).toHaveLength(25);
    expect(checks).toBe(13);
    expect(z.toJSONSchema(Tree).properties.branches).toEqual({ type: "array", items: { $ref: "#" } });
  });

  test.each([
    ["an array", () => [], "push"],
    ["a Set", () => new Set(), "add"],
  ])("a cycle through %s is kept", async (_, make, add) => {
    const Person = z.object({ age: digits, friends: z.lazy(() => list(Person, { min: 1 })) });
    const person = { age: "7", friends: make() };
    person.friends[add](person);
    const parsed = Person.parse(person);
    expect([parsed.age, (await twin.loop(parsed.friends))[0] === parsed]).toEqual([7, true]);

    const Nest = list(z.union([digits, z.lazy(() => Nest)]));
    const nest = make();
    for (const member of ["1", nest]) nest[add](member);
    const [one, inner] = await twin.loop(Nest.parse(nest));
    expect([one, await twin.loop(inner, 1)]).toEqual([1, [1]]);
  });

  test("a collection that is met twice gets the schema's output both times", async () => {
    const Nest = list(z.union([z.number(), z.lazy(() => Nest)]));
    const shared = [1];
    const outputs = await twin.loop(Nest.parse([shared, shared]));
    expect(outputs[1].constructor).toBe(outputs[0].constructor);
    expect([await twin.loop(outputs[0]), await twin.loop(outputs[1])]).toEqual([[1], [1]]);
  });

  test("z.compile leaves it as it is", async () => {
    const schema = z.object({ xs: z.union([list(digits, { min: 1 }), z.any().transform(() => "other")]) });
    for (const xs of [["1"], new Set(["1"])]) {
      const [compiled, plain] = [z.compile(schema).parse({ xs }).xs, schema.parse({ xs }).xs];
      expect(compiled.constructor).toBe(plain.constructor);
      expect(await twin.loop(compiled)).toEqual([1]);
    }
  });

  // Vitest fails the run on an unhandled rejection.
  test("a zod/mini transform that rejects fails the parse, and nothing else", async () => {
    const offline = mini.pipe(
      mini.number(),
      mini.transform(() => Promise.reject(new Error("offline"))),
    );
    await expect(list(offline).parseAsync([1, 2])).rejects.toThrow("offline");
    const classic = z.number().transform(() => Promise.reject(new Error("offline")));
    expect(() => list(classic).parse([1, 2])).toThrow("parseAsync()");
  });
});

const project = linkedProject({
  "compiled.js": `
    import "zod/compile";
    import { z } from "zod";
    import * as v from "valibot";
    import { contract, zOneShot } from "reiterable/zod";
    const sum = contract({ name: "sum", input: [z.object({ xs: zOneShot(v.number()) })] }, ({ xs }) => [xs.next().value, ...xs]);
    console.log(JSON.stringify([sum({ xs: [1, 2] }), sum.safe({ xs: ["x"].values() }).error.label]));`,
});

test("the schemas work when zod/compile compiles every schema", async () => {
  expect(await node(["compiled.js"], { cwd: project })).toMatchObject({
    stdout: '[[1,2],"sum argument 1"]\n',
  });
});

describe.each([undefined, z.number()])("an encoded lazy source is JSON for its items (%#)", (item) => {
  test("a one-shot, once", async () => {
    const ids = z.encode(zOneShot(item), [1, 2].values());
    expect(JSON.stringify({ ids })).toBe('{"ids":[1,2]}');
    expect(await thrown(() => JSON.stringify({ ids }))).toMatchObject({ code: "CONSUMED" });
  });

  test("a branded class, which is not changed", () => {
    const own = Object.freeze({ "~passes": "many", [Symbol.iterator]: () => [1, 2].values() });
    expect(JSON.stringify(z.encode(zReiterable(item), own))).toBe("[1,2]");
  });
});

test.each([zAsyncOneShot, zAsyncReiterable])(
  "an async wrapper of a collection is not sent as JSON (%#)",
  (list) => {
    expect(() => JSON.stringify(list().parse([1]))).toThrow("toStream");
  },
);
