// Runs the code behind each report of real-code.js with an array and with a generator of the same items.
import assert from "node:assert/strict";
import * as async from "ix/asynciterable";
import * as asyncOperators from "ix/asynciterable/operators";
import * as sync from "ix/iterable";
import * as syncOperators from "ix/iterable/operators";

const ITEMS = [1, 2];
const LAPS = 2;

function* oneShot() {
  yield* ITEMS;
}

/** Ends an endless repeat, which over a spent generator would never yield again. */
function forLaps(source) {
  let laps = 0;
  return {
    [Symbol.iterator]() {
      if (laps++ === LAPS) throw new RangeError("enough laps");
      return source[Symbol.iterator]();
    },
  };
}

async function collect(iterable) {
  const items = [];
  try {
    for await (const item of iterable) items.push(item);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return items;
}

for (const [folder, { whileDo, from }, { repeat, doWhile }] of [
  ["iterable", sync, syncOperators],
  ["asynciterable", async, asyncOperators],
]) {
  const times = (count) => () => count-- > 0;
  const uses = {
    whileDo: (source) => whileDo(from(source), times(LAPS)),
    doWhile: (source) => doWhile(times(LAPS - 1))(from(source)),
    "repeat(n)": (source) => repeat(LAPS)(from(source)),
    "repeat()": (source) => repeat()(from(forLaps(source))),
  };
  for (const [name, use] of Object.entries(uses)) {
    const [right, wrong] = [await collect(use(ITEMS)), await collect(use(oneShot()))];
    console.log(`ix/${folder} ${name}: array [${right}], generator [${wrong}]`);
    assert.deepEqual(right, [...ITEMS, ...ITEMS]);
    assert.notDeepEqual(wrong, right);
  }
}
