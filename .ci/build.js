// Builds dist/, unless it is newer than everything that it is built from. So every script can ask for a build.
import { execSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? -Infinity;

// Folders count too, because a file that is deleted changes only its folder.
const sources = ["src", ...readdirSync("src", { recursive: true }).map((name) => join("src", name))];
const inputs = [...sources, "package.json", "package-lock.json", "tsconfig.json", "tsup.config.ts"];
const outputs = readFileSync("package.json", "utf8").match(/(?<=")\.\/dist\/[^"]+/g);

if (Math.min(...outputs.map(changedAt)) <= Math.max(...inputs.map(changedAt))) {
  execSync("npm run --silent prepare", { stdio: "inherit" });
}
