// `npm test`. The tarball's checks and the type tests use one core, so they run beside Vitest, which gets any arguments.
import { check, checkAloud, failIfAnyFailed } from "./tools.js";

async function checkPackageAndTypes() {
  await check("node", ".ci/check-package.js");
  await check("tsd", "--files", "test-d/**/*.test-d.ts");
}

await import("./build.js");
await Promise.all([checkPackageAndTypes(), checkAloud("vitest", "run", ...process.argv.slice(2))]);
failIfAnyFailed();
