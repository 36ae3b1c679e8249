// Usage: npm run bench -- [--repeat 7] [--only tee] [--quick]
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { CASES } from "./cases.js";
import { FIXED_COSTS } from "./fixed-costs.js";
import { median } from "./median.js";

const { values: flags } = parseArgs({
  options: {
    repeat: { type: "string", default: "7" },
    only: { type: "string", default: "" },
    quick: { type: "boolean" },
  },
});
const SAMPLE = fileURLToPath(new URL("sample.js", import.meta.url));
const chosen = (table) => Object.entries(table).filter(([name]) => name.includes(flags.only));
const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);

/** The median time of each job. They take turns, so that a slow spell of the machine hits them alike. */
function measure(jobs) {
  const times = jobs.map(() => []);
  for (let round = 0; round < Number(flags.repeat); round++) {
    jobs.forEach((job, at) =>
      times[at].push(Number(execFileSync(process.execPath, [SAMPLE, JSON.stringify(job)]))),
    );
  }
  return times.map(median);
}

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}\n`);
row(
  "Case",
  "Against",
  "Ours, ms",
  "Theirs, ms",
  "Ratio",
  "Target",
  "Met",
  "Ours after many kinds, ms",
  "10x items",
);
row(...Array(9).fill("---"));
for (const [name, { against, target, items = 1e6 }] of chosen(CASES)) {
  const job = { name, items, side: "ours" };
  const extras = flags.quick
    ? []
    : [
        { ...job, mixed: true },
        { ...job, items: 10 * items },
      ];
  const [ours, theirs, mixed, tenfold] = measure([job, { ...job, side: "theirs" }, ...extras]);
  const ratio = ours / theirs;
  const more = flags.quick ? ["", ""] : [mixed.toFixed(1), `${(tenfold / ours).toFixed(1)}x`];
  row(
    name,
    against,
    ours.toFixed(1),
    theirs.toFixed(1),
    ratio.toFixed(2),
    target,
    ratio <= target ? "yes" : "NO",
    ...more,
  );
}

console.log();
row("Fixed cost", "ns per call");
row("---", "---");
for (const [name] of chosen(FIXED_COSTS)) {
  const items = 1e5;
  row(name, ((measure([{ name, items }])[0] * 1e6) / items).toFixed(0));
}
