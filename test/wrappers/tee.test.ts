import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fail, matchesModel, smallCount } from "../support/model.js";
import { ASYNC, DONE, item, range, thrown, TWINS } from "../support/twins.js";

function modelTee(source, limit) {
  const branches = [{ at: 0 }, { at: 0 }];
  return ({ op, which }) => {
    const branch = branches[which % branches.length];
    const others = branches.filter((other) => other !== branch && other.state !== "closed");
    if (op === "return") {
      if (branch.state) return DONE;
      branch.state = "closed";
      return others.length === 0 ? source.close() : DONE;
    }
    if (branch.state === "closed") fail("CONSUMED");
    if (op === "fork") return branch.state === "failed" ? fail("CONSUMED") : branches.push({ at: branch.at });

    if (branch.at === source.items.length) branch.state = source.fails ? "failed" : "ended";
    if (!source.has(branch.at)) return DONE;
    if (others.some((other) => branch.at + 1 - other.at > limit)) fail("BUFFER_LIMIT");
    return item(source.items[branch.at++]);
  };
}

describe.each(TWINS)("$name", (twin) => {
  const { tee } = twin.lib;

  test("next, fork and return match an array", async () => {
    const op = fc.constantFrom("next", "next", "next", "next", "fork", "return");
    const steps = fc.array(fc.record({ op, which: fc.nat(4) }), { maxLength: 40, size: "max" });
    await matchesModel(twin, 5, { steps, limit: smallCount }, (source, modelSource, { limit }) => {
      const branches = tee(source, 2, { limit });
      const real = ({ op, which }) => {
        const result = branches[which % branches.length][op]();
        return op === "fork" ? branches.push(result) : result;
      };
      return { real, model: modelTee(modelSource, limit) };
    });
  });

  test.each([0, 1, 5])("makes %i branches, each with every item", async (n) => {
    const seen = [];
    for (const branch of tee(twin.spy(range(2500)), n)) seen.push(await twin.loop(branch));
    expect(seen).toEqual(range(n).map(() => range(2500)));
  });

  test("a fork outlives its parent, and a spent branch cannot be forked", async () => {
    const [parent] = tee(twin.spy([1, 2, 3]), 1);
    await parent.next();
    const child = parent.fork();
    await twin.loop(parent);
    expect(await thrown(() => parent.fork())).toMatchObject({ code: "CONSUMED" });
    expect(await twin.loop(child)).toEqual([2, 3]);
  });

  test("an endless n is a RangeError", () => {
    expect(() => tee([], Infinity)).toThrow(RangeError);
  });
});

test.each([
  ["reading", (branches) => Promise.all(branches.map((branch) => ASYNC.loop(branch)))],
  [
    "closing",
    async (branches) => {
      const reads = branches.slice(branches.length / 2).map((branch) => ASYNC.loop(branch));
      for (const branch of branches.slice(0, branches.length / 2)) await branch.return();
      await Promise.all(reads);
    },
  ],
])('with whenFull: "wait", the work of %s grows in step with the number of branches', async (_, use) => {
  /** Every attempt at a read looks at the signal, so the looks count the work without a clock. */
  async function work(count) {
    let looks = 0;
    const signal = Object.defineProperty(new EventTarget(), "aborted", { get: () => ++looks < 0 });
    await use(ASYNC.lib.tee("abcd", count, { limit: 1, whenFull: "wait", signal }));
    return looks;
  }
  expect(await work(400)).toBeLessThanOrEqual(9 * (await work(50)));
});
