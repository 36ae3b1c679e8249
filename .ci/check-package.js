// Packs dist/ as a user would get it, and fails if publint or attw has a complaint about the tarball.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const run = (command, ...args) => execFileSync(command, args, { stdio: "inherit" });
const folder = mkdtempSync(join(tmpdir(), "reiterable-pack-"));
try {
  run("npm", "pack", "--ignore-scripts", "--silent", "--pack-destination", folder);
  const tarball = join(folder, readdirSync(folder)[0]);
  run("publint", "run", tarball, "--strict");
  run("attw", tarball, "--format", "ascii", "--no-emoji");
} finally {
  rmSync(folder, { recursive: true });
}
