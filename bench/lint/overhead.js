// The CPU time that the plugin adds to typescript-eslint's recommendedTypeChecked, each run in a fresh process.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import reiterable from "../../dist/eslint.js";
import { checkOut, chosenPackages } from "./corpus.js";

const ROUNDS = Number(process.env.ROUNDS ?? 3);

async function lintOnce(root, withPlugin) {
  const eslint = new ESLint({
    cwd: root,
    overrideConfigFile: true,
    allowInlineConfig: false,
    overrideConfig: [
      ...tseslint.configs.recommendedTypeChecked,
      { languageOptions: { parserOptions: { project: true, tsconfigRootDir: root } } },
      ...(withPlugin ? [reiterable.configs.recommended] : []),
    ],
  });
  const { files } = (await import(`${root}/tsconfig.json`, { with: { type: "json" } })).default;
  const start = process.cpuUsage();
  const results = await eslint.lintFiles(files);
  if (results.some(({ fatalErrorCount }) => fatalErrorCount > 0)) throw new Error("A file did not parse.");
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

function timeInChild(root, mode) {
  return Number(execFileSync(process.execPath, ["--no-warnings", import.meta.filename, mode, root]));
}

const [mode, root] = process.argv.slice(2);
if (mode === "--with" || mode === "--without") {
  console.log(await lintOnce(root, mode === "--with"));
} else {
  const row = (name, [base, ours]) =>
    console.log(
      `${name.padEnd(22)}${base.toFixed(0).padStart(7)} ms${ours.toFixed(0).padStart(7)} ms ${((ours / base - 1) * 100).toFixed(1)}%`,
    );
  const total = [0, 0];
  for (const name of chosenPackages()) {
    const { root } = checkOut(name);
    // The fastest of several alternating runs is the one least disturbed by the rest of the machine.
    const best = [Infinity, Infinity];
    for (let round = 0; round < ROUNDS; round++) {
      best[0] = Math.min(best[0], timeInChild(root, "--without"));
      best[1] = Math.min(best[1], timeInChild(root, "--with"));
    }
    row(name, best);
    best.forEach((time, index) => (total[index] += time));
    rmSync(root, { recursive: true });
  }
  row("all", total);
}
