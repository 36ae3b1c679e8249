// Usage: npm run bench -- [--repeat 5] [--only <pattern>] [--quick]
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { CASES } from "./cases.js";
import { FIXED_COSTS } from "./fixed-costs.js";
import { median } from "./median.js";

const { values: flags } = parseArgs({
  options: {
    repeat: { type: "string", default: "5" },
    only: { type: "string", default: "" },
    quick: { type: "boolean" },
  },
});
const chosen = (table) => Object.entries(table).filter(([name]) => new RegExp(flags.only).test(name));
const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);

function heading(...cells) {
  console.log();
  row(...cells);
  row(...cells.map(() => "---"));
}

/** Runs a script in several fresh processes, and gives a list of values for each figure that it prints. */
function measure(script, job) {
  const args = [fileURLToPath(new URL(script, import.meta.url)), JSON.stringify(job)];
  const samples = Array.from({ length: Number(flags.repeat) }, () =>
    JSON.parse(execFileSync(process.execPath, args)),
  );
  return samples[0].map((_, at) => samples.map((sample) => sample[at]));
}

const sidesOf = ({ items = 1e6 }) => ["ours", "theirs"].map((side) => ({ side, items }));

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);

heading("Case", "Against", "Ours, ms", "Theirs, ms", "Ratio", "Range", "Target", "Met");
for (const [name, entry] of chosen(CASES)) {
  const [ours, theirs, ratios] = measure("sample.js", { name, sides: sidesOf(entry), rounds: 5 });
  const times = [ours, theirs].map((side) => median(side).toFixed(0));
  const range = [Math.min(...ratios), Math.max(...ratios)].map((ratio) => ratio.toFixed(2)).join("–");
  const ratio = median(ratios);
  row(
    name,
    entry.against,
    ...times,
    ratio.toFixed(2),
    range,
    entry.target,
    ratio <= entry.target ? "yes" : "no",
  );
}

if (!flags.quick) {
  heading("Case", "Ratio after many kinds", "Time for ten times the items");
  for (const [name, entry] of chosen(CASES)) {
    const [ours] = sidesOf(entry);
    const tenfold = [{ ...ours, items: 10 * ours.items }, ours];
    const [, , mixed] = measure("sample.js", { name, sides: sidesOf(entry), rounds: 3, mixed: true });
    const [, , growth] = measure("sample.js", { name, sides: tenfold, rounds: 1 });
    row(name, median(mixed).toFixed(2), `${median(growth).toFixed(1)}×`);
  }

  heading("Fixed cost", "ns per call");
  for (const [name] of chosen(FIXED_COSTS)) {
    row(name, median(measure("sample-fixed-cost.js", { name, rounds: 5 })[0]).toFixed(0));
  }
}
