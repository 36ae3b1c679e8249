import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import ts from "typescript";

function show(title: string, name: string): string {
  const path = fileURLToPath(new URL(name, import.meta.url));
  console.log(`\n${title}\n\n${readFileSync(path, "utf8").replace(/^(?=.)/gm, "    ")}`);
  return path;
}

function compile(path: string): void {
  const options = { strict: true, skipLibCheck: true, module: ts.ModuleKind.NodeNext, types: [] };
  for (const { code, messageText } of ts.getPreEmitDiagnostics(ts.createProgram([path], options))) {
    console.log(`error TS${code}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`);
  }
}

function reiterable(...args: string[]): void {
  const cli = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));
  console.log(`    npx reiterable ${args.join(" ")}\n`);
  const { stdout, stderr } = spawnSync(process.execPath, [cli, ...args], {
    cwd: new URL(".", import.meta.url),
    encoding: "utf8",
  });
  console.log((stdout + stderr).trimEnd());
}

show("1. The bug. The second pass finds nothing, and nothing says so.", "bug.ts");
await import("./bug.js");

compile(show("2. With Reiterable, the compiler refuses the iterator and names the cure.", "types.ts"));

show("3. Where types cannot see the second pass, a guard throws.", "guard.ts");
await import("./guard.js");

console.log("\n4. With no edit and no config, the lint rules find the bug of step 1 in its source.\n");
reiterable("check", "bug.ts");

console.log("\n5. The detector finds it as it runs.\n");
reiterable("run", "--", "node", "--import", "tsx", "bug.ts");

show("6. The cure.", "cure.ts");
await import("./cure.js");
