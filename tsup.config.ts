import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { defineConfig, type Options } from "tsup";

const shared: Options = {
  format: ["esm", "cjs"],
  target: "es2022",
  sourcemap: true,
  // `tsc` checks the source, and checking it here again would double the time of a build.
  dts: { compilerOptions: { ignoreDeprecations: "6.0", noCheck: true } },
};

/** Ships the licence of every package that the command's bundle has code from. */
const licences: NonNullable<Options["esbuildPlugins"]>[number] = {
  name: "licences",
  setup(build) {
    build.initialOptions.metafile = true;
    build.onEnd(({ metafile }) => {
      const inputs = Object.keys(metafile?.inputs ?? {});
      const folders = new Set(
        inputs.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []),
      );
      const notices = [...folders].sort().map((folder) => {
        const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
        const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
        if (!licence) throw new Error(`${name} is bundled, but has no licence file.`);
        return `${name} ${version}\n\n${readFileSync(`${folder}/${licence}`, "utf8").trim()}\n`;
      });
      mkdirSync("dist", { recursive: true });
      writeFileSync("dist/bundled-licences.txt", notices.join("\n\n"));
    });
  },
};

// The builds run at once, so with `clean` one could delete another's files.
rmSync("dist", { recursive: true, force: true });

export default defineConfig([
  {
    ...shared,
    entry: {
      index: "src/index.ts",
      zod: "src/zod/index.ts",
      node: "src/node/index.ts",
      register: "src/detect/index.ts",
    },
    // The entry points share one copy of the error classes. With `treeshake`, Rollup writes the CJS chunks;
    // without it, Sucrase does, and rewrites `?.` and class fields into slow helpers.
    splitting: true,
    treeshake: true,
    removeNodeProtocol: false,
  },
  {
    entry: { cli: "src/cli/index.ts", "check-child": "src/cli/check/child/index.ts" },
    format: "esm",
    target: "es2022",
    removeNodeProtocol: false,
    esbuildPlugins: [licences],
    // cross-spawn is CommonJS, and requires Node's modules.
    banner: {
      js: 'import { createRequire as makeRequire } from "node:module"; const require = makeRequire(import.meta.url);',
    },
  },
  {
    ...shared,
    entry: { eslint: "src/eslint/index.ts" },
    splitting: false,
    // The rules find their pages through `import.meta.url`, which CommonJS lacks.
    shims: true,
    // `require()` gives the plugin itself, as ESLint configs expect.
    cjsInterop: true,
    footer: ({ format }) => ({ js: format === "cjs" ? "module.exports = module.exports.default;" : "" }),
  },
]);
