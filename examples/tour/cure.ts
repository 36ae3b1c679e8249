import { replay, type Reiterable } from "reiterable";

function mean(xs: Reiterable<number>) {
  let sum = 0;
  for (const x of xs) sum += x;
  return sum / [...xs].length;
}

const prices = new Map([
  ["tea", 2],
  ["cake", 4],
]);
console.log(mean(replay(prices.values())));
