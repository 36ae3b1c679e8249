// Random calls on a virtual clock. A native async generator gets the same calls at the same times, and says what
// each should give, and when.
import { getEventListeners } from "node:events";
import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { HOLDERS, outcome } from "../../support/holders.js";
import { ASYNC } from "../../support/twins.js";

beforeEach(() => void vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "Date"] }));
afterEach(() => void vi.useRealTimers());

const NEVER = { at: Infinity, gave: "nothing" };

function scenarios(methods) {
  return fc.record({
    /** How long each read takes, in milliseconds. The last one finds the end. */
    readTimes: fc.array(fc.constantFrom(0, 0, 7, 90, 610, 1700, Infinity), { minLength: 1, maxLength: 5 }),
    cleanUpTime: fc.constantFrom(0, 13, 2300),
    fails: fc.constantFrom("never", "never", "in a read", "in its clean-up"),
    closeTimeout: fc.constantFrom(undefined, 0, 200, Infinity),
    /** Each call, and the pause after it. With none, the next call is made in the same turn. */
    steps: fc.array(fc.tuple(fc.constantFrom(...methods), fc.constantFrom(null, null, 0, 41, 503, 1900)), {
      minLength: 2,
      maxLength: 8,
    }),
  });
}

function after(time) {
  return new Promise((resolve) => (time === 0 ? resolve() : time < Infinity && setTimeout(resolve, time)));
}

async function* rows({ readTimes, cleanUpTime, fails }, log) {
  try {
    for (const [index, time] of readTimes.entries()) {
      await after(time);
      if (index < readTimes.length - 1) yield log.given++;
    }
    if (fails === "in a read") throw "read failed";
  } finally {
    log.cleanUps++;
    await after(cleanUpTime);
    // eslint-disable-next-line no-unsafe-finally -- the fault under test
    if (fails === "in its clean-up") throw "clean-up failed";
  }
}

async function* laps(source) {
  const seen = [];
  for await (const item of source) yield (seen.push(item), item);
  while (seen.length > 0) yield* seen;
}

/** What a call gave and when. It is filled in once that happens. */
function record(call) {
  const answer = { ...NEVER };
  void outcome(call.then((result) => result ?? { done: true })).then((gave) =>
    Object.assign(answer, { at: Date.now(), gave }),
  );
  return answer;
}

/** Makes the calls on a wrapper and on a generator. `callNative` says what stands for a call there. */
async function play({ name, hold }, scenario, callNative) {
  // A schema takes neither option.
  const takesOptions = name !== "zOneShot";
  const closeTimeout = takesOptions ? scenario.closeTimeout : undefined;
  const [log, nativeLog] = [0, 1].map(() => ({ given: 0, cleanUps: 0 }));
  const controller = new AbortController();
  const { signal } = controller;
  const held = hold(rows(scenario, log), takesOptions ? { signal, closeTimeout } : {});
  const native = name === "cycle" ? laps(rows(scenario, nativeLog)) : rows(scenario, nativeLog);

  const calls = [];
  let abortedAt = Infinity;
  for (const [method, pause] of scenario.steps) {
    const madeAt = Date.now();
    if (method !== "abort") {
      const call =
        method === "close" ? held.close() : held.reader[method](method === "throw" ? "thrown" : undefined);
      const expected = record(callNative(native, method, calls));
      calls.push({ method, madeAt, isAfterAbort: signal.aborted, real: record(call), native: expected });
    } else if (takesOptions && !signal.aborted) {
      abortedAt = madeAt;
      controller.abort("aborted");
    }
    if (pause !== null) await vi.advanceTimersByTimeAsync(pause);
  }
  await vi.runAllTimersAsync();

  const closeAt = calls.findIndex(({ method }) => method !== "next");
  const reads = closeAt < 0 ? calls : calls.slice(0, closeAt);
  const later = calls.slice(reads.length);
  return {
    ...{ held, log, nativeLog, signal, abortedAt, reads, timeout: closeTimeout ?? 1000 },
    closers: later.filter(({ method }) => method !== "next"),
    lateReads: later.filter(({ method }) => method === "next"),
  };
}

/** Checks that a call got whichever of the answers came first. Of two at the same time, either will do. */
function expectFirstOf(call, answers, abortedAt) {
  const all = [...answers, { at: Math.max(abortedAt, call.madeAt), gave: "aborted" }];
  const earliest = Math.min(...all.map(({ at }) => at));
  expect(earliest === Infinity ? [NEVER] : all.filter(({ at }) => at === earliest)).toContainEqual(call.real);
}

/** A generator is `done` after its error. A wrapper gives the error again. */
function nativeAnswers(reads) {
  let error;
  return reads.map(({ native }) => {
    if (String(native.gave).endsWith("failed")) error = native.gave;
    return error && native.at < Infinity ? { ...native, gave: error } : native;
  });
}

/** A closer settles when the generator's does, or at its deadline if a read is still under way then. */
function checkClosers({ closers, timeout, abortedAt }, readsEndAt) {
  for (const [index, call] of closers.entries()) {
    const plain = call.method === "throw" ? "thrown" : "done";
    if (call.isAfterAbort) {
      expect(call.real).toEqual({ at: call.madeAt, gave: plain });
      continue;
    }
    const deadline = call.madeAt + timeout;
    const answers = [{ at: call.native.at, gave: call.native.gave === "done" ? plain : call.native.gave }];
    // The error of the clean-up goes to a later closer if the first has stopped waiting.
    if (index > 0 && closers[0].native.gave === "clean-up failed")
      answers.push({ at: call.native.at, gave: "clean-up failed" });
    const timedOut = { at: deadline, gave: plain };
    if (readsEndAt === deadline && call.real.at === deadline) answers.push(timedOut);
    expectFirstOf(call, readsEndAt > deadline ? [timedOut] : answers, abortedAt);
  }
  expect(closers.filter(({ real }) => real.gave === "clean-up failed").length).toBeLessThanOrEqual(1);
}

function checkCleanUp({ log, nativeLog, signal, closers }) {
  if (signal.aborted) expect(log.cleanUps).toBeLessThanOrEqual(1);
  else expect(log).toEqual(nativeLog);
  if (signal.aborted || closers[0]?.native.at < Infinity)
    expect(getEventListeners(signal, "abort")).toEqual([]);
}

const lastAnswerAt = (reads) => Math.max(0, ...reads.map(({ native }) => native.at));
const check = (methods, body) =>
  fc.assert(fc.asyncProperty(scenarios(methods), body), { seed: 16, numRuns: 200 });
const isCache = ({ name }) => name === "replay" || name === "spool";

describe.each(HOLDERS.filter((holder) => !isCache(holder)))("$name", (holder) => {
  test("gives each read what a generator gives it, and closes as one does", () =>
    check(["next", "next", "next", "next", "return", "throw", "abort"], async (scenario) => {
      const run = await play(holder, scenario, (native, method) =>
        native[method === "next" ? method : "return"](),
      );
      const expected = nativeAnswers(run.reads);
      run.reads.forEach((call, index) => expectFirstOf(call, [expected[index]], run.abortedAt));
      for (const { real, native } of run.lateReads) {
        expect(real.gave).not.toBeTypeOf("number");
        expect(real.at).toBeLessThanOrEqual(native.at);
      }
      checkClosers(run, lastAnswerAt(run.reads));
      checkCleanUp(run);
    }));
});

describe.each(HOLDERS.filter(isCache))("$name", (holder) => {
  /** A cache has one read in flight, and `close()` lets it start no other. */
  function callWithOneInFlight(native, method, earlier) {
    return method === "next" && !earlier.some((call) => call.method !== "next")
      ? native.next()
      : native.return();
  }

  test("close() hands on the read in flight, and waits for it and the clean-up", () =>
    check(["next", "next", "close", "abort"], async (scenario) => {
      // The reads before the last one have been answered.
      const closeAt = scenario.steps.findIndex(([method]) => method === "close");
      const steps = scenario.steps.map(([method, pause], at) => [method, at < closeAt - 1 ? 9000 : pause]);
      const readTimes = scenario.readTimes.map((time, at) =>
        at < closeAt - 1 ? Math.min(time, 1700) : time,
      );
      const run = await play(holder, { ...scenario, steps, readTimes }, callWithOneInFlight);

      const deadline = (run.closers[0]?.madeAt ?? Infinity) + run.timeout;
      const expected = nativeAnswers(run.reads);
      for (const [index, call] of run.reads.entries()) {
        const answer = expected[index];
        // An end that comes after the close may have been caused by it.
        const isUnproven = answer.gave === "done" && answer.at >= run.closers[0]?.madeAt;
        const answers = [answer, { at: deadline, gave: "CONSUMED" }];
        if (isUnproven) answers.push({ ...answer, gave: "CONSUMED" });
        expectFirstOf(call, answers, run.abortedAt);
      }
      checkClosers(run, lastAnswerAt(run.reads));
      checkCleanUp(run);
    }));

  test("a pass that is closed stops waiting, and the next pass has every item", () =>
    check(["next", "next", "next", "return"], async (scenario) => {
      const run = await play(holder, scenario, (native, method) =>
        method === "next" ? native.next() : Promise.resolve(),
      );
      const deadline = (run.closers[0]?.madeAt ?? Infinity) + run.timeout;
      const expected = nativeAnswers(run.reads);
      run.reads.forEach((call, index) =>
        expectFirstOf(call, [expected[index], { at: deadline, gave: "done" }], Infinity),
      );
      const { given } = run.log;
      if (given > 0) expect(await ASYNC.loop(run.held.cache, given)).toEqual([...Array(given).keys()]);
    }));
});
