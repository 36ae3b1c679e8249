// Times two sides of one case in this process, checks every result, and prints medians over the rounds.
import { median } from "./median.js";
import { mix } from "./mix.js";

const WARM_UPS = 2;
const { name, sides, rounds, mixed } = JSON.parse(process.argv[2]);

/** Each side gets its own copy of the loops, so that the engine does not compile them for both. */
async function timer({ side, items }) {
  const { [side]: run, passes } = (await import(`./cases.js?${side}`)).CASES[name];
  const expected = (passes * items * (items - 1)) / 2;
  return async () => {
    // An untimed run pays for the other side's garbage. A forced collection would also throw away compiled code.
    await run(items);
    const start = performance.now();
    const result = await run(items);
    const time = performance.now() - start;
    if (result !== expected) throw new Error(`${name} (${side}) gave ${result}, not ${expected}.`);
    return time;
  };
}

const [first, second] = await Promise.all(sides.map(timer));
if (mixed) await mix();

// A shared machine changes speed from second to second, so a ratio is taken only between neighbouring runs.
const pairs = [];
for (let round = 0; round < WARM_UPS + rounds; round++) pairs.push([await first(), await second()]);
const middle = (figure) => median(pairs.slice(WARM_UPS).map(figure));
console.log(JSON.stringify([middle(([a]) => a), middle(([, b]) => b), middle(([a, b]) => a / b)]));
