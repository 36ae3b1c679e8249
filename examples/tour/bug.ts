function mean(xs: Iterable<number>) {
  let sum = 0;
  for (const x of xs) sum += x;
  return sum / [...xs].length;
}

const prices = new Map([
  ["tea", 2],
  ["cake", 4],
]);
console.log(mean(prices.values()));
