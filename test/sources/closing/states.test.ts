import { expect, test } from "vitest";
import { ITERATOR_MOVES, SOURCE_MOVES } from "../../../src/sources/closing/states.js";
import { blocksOf } from "../../support/page.js";

const arrowsOf = (moves) =>
  Object.entries(moves).flatMap(([from, events]) =>
    Object.entries(events).map(([event, to]) => `${from} --> ${to}: ${event}`),
  );

const [iterator, source] = blocksOf("architecture.md")
  .filter(({ language }) => language === "mermaid")
  .map(({ code }) => code.match(/\w+ --> .*/g));

test("the manual draws every move of an iterator", () => {
  expect(iterator).toEqual(arrowsOf(ITERATOR_MOVES));
});

test("the manual draws every move of a source but the abort, which every state has", () => {
  const states = Object.keys(SOURCE_MOVES).filter((state) => state !== "aborted");
  const aborts = states.map((state) => `${state} --> aborted: abort`);
  expect([...source, ...aborts].sort()).toEqual(arrowsOf(SOURCE_MOVES).sort());
});
