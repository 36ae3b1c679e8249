import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SOURCE_ERROR, sourceSpec } from "../support/model.js";
import { ASYNC, DONE, item, range, thrown, tick, TWINS } from "../support/twins.js";

/** What tee and partition have in common. `share` says which items each side must see. */
const SPLITTERS = [
  {
    name: "tee",
    split: ({ lib }, source, options) => lib.tee(source, 2, options),
    share: (items) => [items, items],
  },
  {
    name: "partition",
    split: ({ lib }, source, options) => lib.partition(source, (_, index) => index % 2 === 0, options),
    share: (items) => [0, 1].map((side) => items.filter((_, index) => index % 2 === side)),
  },
];

/** Reads until the end or an error, and keeps both. */
async function drain(branch, pause = () => {}) {
  const items = [];
  try {
    for (let result; await pause(), !(result = await branch.next()).done;) items.push(result.value);
    return { items };
  } catch (error) {
    return { items, error };
  }
}

describe.each(SPLITTERS)("$name", ({ split, share }) => {
  describe.each(TWINS)("$name", (twin) => {
    test("closes the source once, after the last branch, whatever one branch repeats", async () => {
      const source = twin.spy(range(9));
      const [a, b] = split(twin, source);
      await a.next();
      await a.return();
      await a.return();
      expect(source.log.closes).toBe(0);
      expect(await twin.loop(b, 2)).toEqual(share(range(9))[1].slice(0, 2));
      await b.return();
      expect(source.log.closes).toBe(1);
    });

    test("every branch gets its buffered items, and then the source's error", async () => {
      const branches = split(twin, twin.spy(range(4), { error: SOURCE_ERROR }));
      const results = [await drain(branches[0]), await drain(branches[1])];
      expect(results).toEqual(share(range(4)).map((items) => ({ items, error: SOURCE_ERROR })));
    });

    test("a closed branch does not count against the limit", async () => {
      const [a, b] = split(twin, range(50), { limit: 1 });
      await b.return();
      expect(await twin.loop(a)).toEqual(share(range(50))[0]);
    });

    test("a source whose backlog is exactly the limit fits", async () => {
      const [first, second] = share(range(6));
      const [a, b] = split(twin, range(6), { limit: second.length });
      expect([await twin.loop(a), await twin.loop(b)]).toEqual([first, second]);
    });

    test.each([
      ["a branch", (branch) => branch],
      ["a wrapper around a branch", (branch) => twin.lib.peekable(branch)],
      ["a borrowed branch", (branch) => twin.lib.borrow(branch)],
    ])("%s that was refused goes on, with no item lost", async (_, wrap) => {
      const source = twin.spy(range(40));
      const branches = split(twin, source, { limit: 3 }).map(wrap);
      const seen = [[], []];
      let refusals = 0;
      for (let side = 0, ends = 0; ends < 2; side = 1 - side) {
        const { items, error } = await drain(branches[side]);
        seen[side].push(...items);
        if (!error) ends++;
        else expect([error.code, error.limit, ++refusals < 40]).toEqual(["BUFFER_LIMIT", 3, true]);
      }
      expect(seen).toEqual(share(range(40)));
      expect(refusals).toBeGreaterThan(1);
    });

    test("an endless source stops at the limit", async () => {
      let reads = 0;
      const [a] = split(twin, { next: () => item(reads++) }, { limit: 100 });
      expect(await thrown(() => twin.loop(a))).toMatchObject({ code: "BUFFER_LIMIT" });
      expect(reads).toBeLessThanOrEqual(202);
    });

    test("a bad whenFull is a RangeError", () => {
      expect(() => split(twin, [], { whenFull: twin.async ? "drop" : "wait" })).toThrow(RangeError);
    });
  });

  describe("async order", () => {
    const stalled = () => ({ next: () => new Promise(() => {}), return: () => new Promise(() => {}) });

    test("branches that ask at once get the right items", async () => {
      const [a, b] = split(ASYNC, ASYNC.spy(range(4)));
      const [first, second] = share(range(4));
      const results = await Promise.all([a.next(), b.next(), b.next(), a.next()]);
      expect(results).toEqual([first[0], second[0], second[1], first[1]].map(item));
    });

    test("closing does not wait for a sibling's stalled read", async () => {
      const [a, b] = split(ASYNC, stalled(), { closeTimeout: 0 });
      void a.next();
      expect([await a.return(), await b.return()]).toEqual([DONE, DONE]);
    });

    test("a read in flight still gets its item when its branch is closed", async () => {
      const [a, b] = split(ASYNC, ASYNC.spy(range(4)));
      expect(await Promise.all([a.next(), a.return()])).toEqual([item(0), DONE]);
      expect(await ASYNC.loop(b)).toEqual(share(range(4))[1]);
    });

    test("wait holds the fast branch back until the slow one closes", async () => {
      const source = ASYNC.spy(range(40));
      const [a, b] = split(ASYNC, source, { limit: 2, whenFull: "wait" });
      const reading = ASYNC.loop(a);
      await tick();
      expect(source.log.reads).toBeLessThanOrEqual(6);
      await b.return();
      expect(await reading).toEqual(share(range(40))[0]);
    });

    test.each([1, 9])("a branch with %i reads waiting for room can be closed", async (overlap) => {
      const source = ASYNC.spy(range(40));
      const [a, b] = split(ASYNC, source, { limit: 1, whenFull: "wait" });
      await a.next();
      const pending = Promise.allSettled(range(overlap).map(() => a.next()));
      await tick();
      await a.return();
      await pending;
      expect(await ASYNC.loop(b, 15)).toEqual(share(range(40))[1].slice(0, 15));
      expect(source.log.closes).toBe(1);
    });

    test("concurrent readers see their share, in any order of events", async () => {
      const property = fc.asyncProperty(
        fc.scheduler(),
        sourceSpec,
        fc.nat(3),
        async (scheduler, spec, limit) => {
          const delay = (promise) => scheduler.schedule(promise);
          const error = spec.fails ? { error: SOURCE_ERROR } : {};
          const source = ASYNC.spy(spec.items, { delay, ...error });
          const branches = split(ASYNC, source, { limit, whenFull: "wait" });
          const readers = Promise.all(
            branches.map((branch) => drain(branch, () => delay(Promise.resolve()))),
          );
          expect(await scheduler.waitFor(readers)).toEqual(
            share(spec.items).map((items) => ({ items, ...error })),
          );
          expect(source.log).toMatchObject({ reads: spec.items.length + 1, closes: 0, misuse: [] });
        },
      );
      await fc.assert(property, { seed: 4, numRuns: 200 });
    });
  });
});

describe.each(TWINS)("$name: a branch that is closed from inside its own read", (twin) => {
  test("leaves every item to the other branches of a tee", async () => {
    function* source() {
      void a.return();
      yield* [1, 2, 3];
    }
    const [a, b, c] = twin.lib.tee(source(), 3);
    expect(await a.next()).toEqual(item(1));
    expect([await twin.loop(b), await twin.loop(c)]).toEqual([
      [1, 2, 3],
      [1, 2, 3],
    ]);
  });

  test("stops reading, and leaves the other side of a partition whole", async () => {
    const source = twin.spy([1, 3, 5]);
    const [even, odd] = twin.lib.partition(source, (n) => (void even.return(), n % 2 === 0));
    if (twin.async) expect(await even.next()).toEqual(DONE);
    else expect(await thrown(() => even.next())).toMatchObject({ code: "CONSUMED", reason: "closed" });
    expect(source.log.reads).toBe(1);
    expect(await twin.loop(odd)).toEqual([1, 3, 5]);
  });
});

test.each(SPLITTERS)(
  "$name: closing a branch ends every read that waits for room",
  async ({ split, share }) => {
    const [a, b] = split(ASYNC, range(20), { limit: 1, whenFull: "wait" });
    const reads = range(6).map(() => a.next());
    await tick();
    await a.return();
    expect((await Promise.all(reads)).slice(-2)).toEqual([DONE, DONE]);
    expect(await ASYNC.loop(b)).toEqual(share(range(20))[1]);
  },
);
