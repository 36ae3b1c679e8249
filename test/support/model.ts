import fc from "fast-check";
import { expect } from "vitest";
import { DONE } from "./twins.js";

export const SOURCE_ERROR = new Error("source");

export const sourceSpec = fc.record({
  items: fc.array(fc.option(fc.nat(99), { nil: undefined }), { maxLength: 7 }),
  fails: fc.boolean(),
});

export const smallCount = fc.oneof(fc.nat(4), fc.constant(Infinity));

/** A source over an array, as the models see it. It counts the results that a lazy wrapper must have read. */
export class ModelSource {
  reads = 0;
  closes = 0;

  constructor(spec) {
    Object.assign(this, spec);
  }

  get ended() {
    return this.reads > this.items.length;
  }

  /** Whether there is an item at `index`, reading up to it. Throws the source's error instead of saying no. */
  has(index) {
    this.reads = Math.max(this.reads, Math.min(index, this.items.length) + 1);
    if (index >= this.items.length && this.fails) throw SOURCE_ERROR;
    return index < this.items.length;
  }

  close() {
    if (!this.ended) this.closes++;
    return DONE;
  }
}

export function fail(code) {
  throw Object.assign(new Error(code), { code });
}

const describeError = (error) => ({ threw: error === SOURCE_ERROR ? "source" : (error.code ?? error) });

export async function outcome(action) {
  try {
    return { gave: await action() };
  } catch (error) {
    return describeError(error);
  }
}

/**
 * Checks that the real thing and its model answer each step alike, and use the source alike.
 * `build(source, modelSource, run)` returns the two as functions of a step.
 */
export function matchesModel(twin, seed, fields, build) {
  const property = fc.asyncProperty(fc.scheduler(), sourceSpec, fc.record(fields), (scheduler, spec, run) => {
    const delay = (promise) => scheduler.schedule(promise);
    const source = twin.spy(spec.items, spec.fails ? { delay, error: SOURCE_ERROR } : { delay });
    const modelSource = new ModelSource(spec);
    const { real, model } = build(source, modelSource, run);

    async function play() {
      for (const step of run.steps)
        expect(await outcome(() => real(step))).toEqual(await outcome(() => model(step)));
      expect(source.log).toMatchObject({ reads: modelSource.reads, closes: modelSource.closes, misuse: [] });
    }
    return scheduler.waitFor(play());
  });
  return fc.assert(property, { seed, numRuns: 400 });
}
