import { join } from "node:path";
import { Text } from "@codemirror/state";
import { load } from "cheerio";
import { Chunk, HashMap, HashSet, List } from "effect";
import * as Immutable from "immutable";
import { Minipass } from "minipass";
import { assertReiterable, isOneShot, isReiterable, toReiterable } from "reiterable";
import { zReiterable } from "reiterable/zod";
import { expect, test } from "vitest";
import { linkedProject, node, ROOT, TSC } from "../../support/project.js";

const project = linkedProject(
  {
    "collections.ts": `
      import { Text } from "@codemirror/state";
      import { load } from "cheerio";
      import * as Chunk from "effect/Chunk";
      import * as HashSet from "effect/HashSet";
      import * as Immutable from "immutable";
      import { Minipass } from "minipass";
      import { toReiterable, type Reiterable } from "reiterable";
      declare function twice<T>(items: Reiterable<T>): T[];

      twice(Chunk.make(1, 2)) satisfies number[];
      twice(Text.of(["a"])) satisfies string[];
      twice(Immutable.List([1])) satisfies number[];
      twice(Immutable.Map([["a", 1]])) satisfies [string, number][];
      twice(toReiterable(HashSet.make(1))) satisfies number[];
      twice(toReiterable(load("")("p"))) satisfies { tagName: string }[];
      // @ts-expect-error: it has no size
      twice(HashSet.make(1));
      // @ts-expect-error: it has a next method
      twice(load("")("p"));
      // @ts-expect-error: a stream
      twice(new Minipass());`,
  },
  [join(ROOT, "test/packages"), ROOT],
);

test("the collections of real packages are Reiterable if they have a size and no next method", async () => {
  expect(await node([TSC, "--noEmit"], { cwd: project })).toMatchObject({ code: 0, stdout: "" });
});

// The last four are the ones that docs/collections.md brands, which adds nothing at run time.
test.each([
  ["Chunk", Chunk.make(1, 2)],
  ["Text", Text.of(["ab"]), 1],
  ["Immutable.List", Immutable.List([1, 2])],
  ["HashSet", HashSet.make(1, 2)],
  ["HashMap", HashMap.make(["a", 1], ["b", 2])],
  ["List", List.make(1, 2)],
  ["Cheerio", load("<p></p><p></p>")("p")],
])("the guards, toReiterable and zReiterable agree about %s", (_, collection, count = 2) => {
  expect([isReiterable(collection), isOneShot(collection)]).toEqual([true, false]);
  assertReiterable(collection);
  for (const items of [collection, toReiterable(collection), zReiterable().parse(collection)]) {
    expect([[...items].length, [...items].length]).toEqual([count, count]);
  }
});

test("the guards refuse a Minipass stream, as the type does", () => {
  expect(isReiterable(new Minipass().end("a"))).toBe(false);
});
