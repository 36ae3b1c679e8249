import { join } from "node:path";
import { describe, expect, inject, test } from "vitest";
import { node, ROOT, writeFiles } from "../support/project.js";
import { COMPILERS, consumer, ZODS } from "./consumer.js";

// Everything is exported with no annotation, so the compiler must be able to name each type.
const CORE = `
  import * as lib from "reiterable";
  function* numbers() { yield 1; }
  async function* asyncNumbers() { yield 1; }
  declare const unproven: Iterable<number>;
  declare function mean(xs: lib.Reiterable<number>): number;

  export const sync = ${list("numbers()", "")};
  export const async = ${list("asyncNumbers()", "Async")};
  export const made = [lib.reiterable(numbers), lib.restartable(numbers), lib.restartableAsync(asyncNumbers)] as const;
  export const narrowed = lib.isReiterable(unproven) ? unproven : [1];
  export const filtered = [lib.toReiterable(unproven), undefined].filter((each) => each !== undefined);
  export const { peek, nextIf, pushBack } = lib.peekable([1]);
  export const generic = <T,>(xs: Iterable<T>) => [lib.tee(xs, 3), lib.partition(xs, Boolean), lib.once(xs)] as const;
  export const opened = (xs: lib.Collection<number>, ys: lib.AsyncReiterable<number>) =>
    [xs[Symbol.iterator](), ys[Symbol.asyncIterator](), { ...ys }] as const;
  export const counted = [lib.tee<number>(numbers(), 3), lib.once<number>(numbers())] as const;
  export const caught = (error: unknown) => (lib.isIterationError(error) ? error : undefined);
  export const issues = (error: lib.ValidationError) => error.issues;
  export const reason = (error: lib.ConsumedError | lib.NotReiterableError) => error.reason;

  mean([1]), mean(new Set([1])), mean(lib.replay(numbers()));
  // @ts-expect-error: a generator
  mean(numbers());
  // @ts-expect-error: unproven
  mean(unproven);
  const spent = numbers();
  lib.consume(spent, () => {});
  // @ts-expect-error: consumed
  [...spent];`;

const ENTRIES = `
  import { z } from "zod/v4";
  import { spool } from "reiterable/node";
  import { contract, contractAsync, zAsyncOneShot, zAsyncReiterable, zOneShot, zReiterable } from "reiterable/zod";

  export const schema = z.object({ a: zReiterable(z.number()), b: zOneShot(), c: zAsyncReiterable(), d: zAsyncOneShot() });
  export const size = contract({ input: [zReiterable(z.string()), z.number().optional()] }, (xs) => [...xs].length);
  export const later = contractAsync({ input: [zAsyncOneShot()], output: z.number() }, async () => 1);
  export const result = size.safe(["a"]);
  export const body = spool(["a"]);
  // @ts-expect-error: an iterator
  size(["a"].values());`;

function list(source, suffix) {
  const names = [
    "once",
    "stable",
    "borrow",
    "first",
    "replay",
    "toReiterable",
    "cycle",
    "tee",
    "peekable",
    "seekable",
  ];
  const calls = names.map((name) => `${name}: lib.${name}${suffix}(${source})`);
  return `{ ${calls.join(", ")}, partition: lib.partition${suffix}(${source}, (n): n is 1 => n === 1) }`;
}

async function compile(tsc, project, resolution, code, lib) {
  const module = resolution === "bundler" ? "esnext" : "nodenext";
  const files = resolution === "bundler" ? ["use.ts"] : ["use.ts", "use-from-cjs.cts"];
  const options = {
    strict: true,
    exactOptionalPropertyTypes: true,
    skipLibCheck: false,
    types: [],
    target: "es2022",
  };
  const emit = { declaration: true, emitDeclarationOnly: true, outDir: "out" };
  writeFiles(project, {
    ...Object.fromEntries(files.map((file) => [file, code])),
    "tsconfig.json": {
      files,
      compilerOptions: { ...options, ...emit, lib, module, moduleResolution: resolution },
    },
  });
  expect(await node([tsc, "-p", join(project, "tsconfig.json")], { cwd: ROOT })).toMatchObject({
    code: 0,
    stdout: "",
  });
}

const project = consumer({ zod: ZODS.newest });
const withOldZods = ["3.25", "4.0"].map((version) => [version, consumer({ zod: ZODS[version] })]);

describe.each(COMPILERS)("TypeScript %s", (_, tsc) => {
  // zod's own declarations take an older compiler seconds, so only a release tries each with each.
  const triesEveryZod = inject("isRelease") || tsc === COMPILERS.at(-1)[1];

  describe.each(["nodenext", "bundler"])("under %s", (resolution) => {
    test("the root entry needs only ES2022", () => compile(tsc, project, resolution, CORE, ["es2022"]));
    test.runIf(triesEveryZod || resolution === "nodenext")("the zod and node entries", () =>
      compile(tsc, project, resolution, ENTRIES, ["es2022", "dom"]),
    );
  });

  test("helpers and using, where lib has them", () => {
    const code = `${CORE}
      export async function modern() {
        using a = lib.replay([1]), b = lib.borrow([1]);
        await using c = lib.replayAsync([1]), d = lib.onceAsync([1]);
        return lib.once([1]).map(String).toArray() satisfies string[];
      }`;
    return compile(tsc, project, "nodenext", code, ["esnext"]);
  });

  test.runIf(triesEveryZod).each(withOldZods)("zod %s", (_, withOldZod) =>
    compile(tsc, withOldZod, "bundler", ENTRIES, ["es2022", "dom"]),
  );
});
