import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { consumer } from "./consumer.js";

const project = consumer();

async function bundle(contents) {
  const options = { bundle: true, minify: true, format: "esm", target: "es2022", write: false };
  const { outputFiles } = await build({ ...options, stdin: { contents, resolveDir: project } });
  return outputFiles[0].contents;
}

test.each([
  ["{ assertReiterable }", 1500],
  ["*", 8000],
])("export %s is at most %i bytes, minified and gzipped", async (names, ceiling) => {
  const { length } = gzipSync(await bundle(`export ${names} from "reiterable";`), { level: 9 });
  console.log(`${names}: ${length} bytes`);
  expect(length).toBeLessThanOrEqual(ceiling);
});

test("an import that is not used leaves nothing, even for a bundler that ignores sideEffects", async () => {
  const stdin = { contents: 'import "reiterable";', resolveDir: project };
  const { outputFiles } = await build({
    stdin,
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    ignoreAnnotations: true,
  });
  expect(outputFiles[0].text).not.toMatch(/class|function|=>/);
});
