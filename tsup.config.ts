import { rmSync } from "node:fs";
import { defineConfig, type Options } from "tsup";

/**
 * Members of internal classes, which the build shortens because a user's minifier cannot. No name here may be
 * read from a user's value, a runtime or another copy of the package. CI runs the tests on the built files.
 */
const INTERNAL = `
  Source Guard Iterator async
  usage sink more outcome reading running factory excuse forwards adopt ending ends threw fail shut reentered
  takesThrow throwNext accept finish source poll pull claim takeItem release convert hold attach
  reader traversals startedAt begin beginChain result inTurn until revive spent refuseSpent refuseClosed
  consumed seen complete items start end size trunk backlog stalls blocked refuse wake wait waits readers
  slowest buffer other holds pastEnd open step front predicate matches cache opened given offset reaches answer
  settle options mode evidence borrowed`;

const shared: Options = {
  format: ["esm", "cjs"],
  target: "es2022",
  dts: { compilerOptions: { ignoreDeprecations: "6.0" } },
};

// The two builds run at once, so with `clean` either could delete the other's files.
rmSync("dist", { recursive: true, force: true });

export default defineConfig([
  {
    ...shared,
    entry: { index: "src/index.ts", zod: "src/zod/index.ts", node: "src/node/index.ts" },
    // The entry points share one copy of the error classes. With `treeshake`, Rollup writes the CJS chunks;
    // without it, Sucrase does, and rewrites `?.` and class fields into slow helpers.
    splitting: true,
    treeshake: true,
    removeNodeProtocol: false,
    esbuildOptions(options) {
      options.mangleProps = new RegExp(`^(${INTERNAL.trim().split(/\s+/).join("|")})$`);
    },
  },
  {
    ...shared,
    entry: { eslint: "src/eslint/index.ts" },
    splitting: false,
    // `require()` gives the plugin itself, as ESLint configs expect.
    cjsInterop: true,
    footer: ({ format }) => ({ js: format === "cjs" ? "module.exports = module.exports.default;" : "" }),
  },
]);
