// Times one side of one case in this process, checks every result, and prints the median in milliseconds.
import { CASES } from "./cases.js";
import { FIXED_COSTS } from "./fixed-costs.js";
import { median } from "./median.js";
import { mix } from "./mix.js";

const WARM_UPS = 2;
const RUNS = 5;
const { name, side, items, mixed } = JSON.parse(process.argv[2]);

function callRepeatedly(n) {
  const call = FIXED_COSTS[name];
  let good = 0;
  for (let i = 0; i < n; i++) if (call(i)) good++;
  return good;
}

const run = side ? CASES[name][side] : callRepeatedly;
const expected = side ? (CASES[name].passes * items * (items - 1)) / 2 : items;

if (mixed) await mix();
const times = [];
for (let round = 0; round < WARM_UPS + RUNS; round++) {
  const start = performance.now();
  const result = await run(items);
  times.push(performance.now() - start);
  if (result !== expected) throw new Error(`${name} (${side}) gave ${result}, not ${expected}.`);
}
console.log(String(median(times.slice(WARM_UPS))));
