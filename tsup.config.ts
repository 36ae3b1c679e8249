import { defineConfig } from "tsup";

export default defineConfig({
  entry: { index: "src/index.ts", zod: "src/zod/index.ts", node: "src/node/index.ts" },
  format: ["esm", "cjs"],
  target: "es2022",
  dts: { compilerOptions: { ignoreDeprecations: "6.0" } },
  // The entry points share one copy of the error classes. With `treeshake`, Rollup writes the CJS chunks;
  // without it, Sucrase does, and rewrites `?.` and class fields into slow helpers.
  splitting: true,
  treeshake: true,
  removeNodeProtocol: false,
  clean: true,
});
