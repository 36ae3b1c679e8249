// Two passes over a CSV file with the columns id and amount, in constant memory: the mean, then the outliers.
// Run: npx tsx examples/csv-outliers.ts examples/payments.csv
import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { parse } from "csv-parse";
import { reiterableAsync } from "reiterable";
import { contractAsync, zAsyncReiterable } from "reiterable/zod";
import { z } from "zod";

// z.coerce.number() would read an empty cell as 0.
const Row = z.object({ id: z.string(), amount: z.string().regex(z.regexes.number).transform(Number) });

const report = contractAsync({ name: "report", input: [zAsyncReiterable(Row, { min: 1 })] }, async (rows) => {
  let [count, mean, squares] = [0, 0, 0];
  for await (const { amount } of rows) {
    const step = amount - mean;
    mean += step / ++count;
    squares += step * (amount - mean);
  }
  console.log(`${count} rows, mean ${mean.toFixed(2)}`);

  const reach = 3 * Math.sqrt(squares / count);
  for await (const { id, amount } of rows)
    if (Math.abs(amount - mean) > reach) console.log("outlier", id, amount);
});

const path = process.argv[2] ?? new URL("payments.csv", import.meta.url);
const options = { columns: true, bom: true, trim: true, skip_empty_lines: true };
// Unlike pipe(), pipeline() passes a read error on to the parser, and closes the file when a pass stops.
const rows = reiterableAsync(() => pipeline(createReadStream(path), parse(options), () => {}));

const { error } = await report.safe(rows);
if (error) {
  console.error(error.message);
  process.exitCode = 1;
}
