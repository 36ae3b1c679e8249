import * as zod from "reiterable/zod";
import { z } from "zod";

const schema = (twin, name) => zod[`z${twin.async ? "Async" : ""}${name}`];

/** Every way to get a guarded one-shot that is the only reader of a source. */
export const ONE_SHOTS = [
  { name: "peekable", wrap: ({ lib }, source, options) => lib.peekable(source, options) },
  { name: "seekable", wrap: ({ lib }, source, options) => lib.seekable(source, options) },
  { name: "a tee branch", wrap: ({ lib }, source, options) => lib.tee(source, 1, options)[0] },
  {
    name: "a side of partition",
    wrap({ lib }, source, options) {
      const [all, none] = lib.partition(source, () => true, options);
      none.return();
      return all;
    },
  },
  { name: "once", wrap: ({ lib }, source, options) => lib.once(source, options) },
  {
    name: "zOneShot",
    wrap(twin, source, options) {
      const spec = { input: [schema(twin, "OneShot")(z.unknown(), { ...options, allowString: true })] };
      return zod.contract(spec, (parsed) => parsed)(source);
    },
  },
];

/** Those, and a pass over each kind of re-iterable. */
export const READERS = [
  ...ONE_SHOTS,
  {
    name: "a pass of reiterable",
    wrap: (twin, source, o) => twin.open(twin.lib.reiterable(() => source, o)),
  },
  { name: "a pass of stable", wrap: (twin, source, o) => twin.open(twin.lib.stable(source, o)) },
  { name: "a pass of replay", wrap: (twin, source, o) => twin.open(twin.lib.replay(source, o)) },
];
