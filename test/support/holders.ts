import * as lib from "reiterable";
import { spool } from "reiterable/node";
import { ASYNC } from "./twins.js";
import { READERS } from "./wrappers.js";

const closable = (name, make) => ({
  name,
  hold(source, options) {
    const cache = make(source, options);
    return { cache, reader: ASYNC.open(cache), close: cache.close };
  },
});

const oneShot = (name, make) => ({
  name,
  hold(source, options) {
    const reader = make(source, options);
    return { reader, close: () => reader.return() };
  },
});

/** Every async wrapper that holds a source: a reader of it, and the call that lets go of the source. */
export const HOLDERS = [
  ...READERS.filter(({ name }) => name !== "a pass of replay").map(({ name, wrap }) =>
    oneShot(name, (source, options) => wrap(ASYNC, source, options)),
  ),
  oneShot("cycle", lib.cycleAsync),
  closable("replay", lib.replayAsync),
  closable("spool", spool),
];

/** An async generator that gives `items`, and then waits for ever, as an SDK's stream does on a silent socket. */
export async function* stalled(...items) {
  yield* items;
  await new Promise(() => {});
}

/** How a read came out: its item, "done", or the code of its error. */
export const outcome = (read) =>
  read.then(
    ({ done, value }) => (done ? "done" : value),
    (error) => error.code ?? error,
  );
