// Times one fixed cost in this process, checks every call, and prints the median in nanoseconds per call.
import { FIXED_COSTS } from "./fixed-costs.js";
import { median } from "./median.js";

const CALLS = 5e4;
const WARM_UPS = 2;
const { name, rounds } = JSON.parse(process.argv[2]);
const call = FIXED_COSTS[name];

function timeCalls() {
  const start = performance.now();
  for (let at = 0; at < CALLS; at++) if (!call(at)) throw new Error(`${name} gave a wrong result.`);
  return ((performance.now() - start) * 1e6) / CALLS;
}

const times = Array.from({ length: WARM_UPS + rounds }, timeCalls);
console.log(JSON.stringify([median(times.slice(WARM_UPS))]));
