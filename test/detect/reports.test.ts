import { readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { projectOfCases } from "./cases/run-cases.js";
import { detectorProject, WATCHED } from "./support.js";

const SOURCE = `interface Unused {}

export function average(prices: Iterable<number>) {
  const total = [...prices].length;
  return total / [...prices].length;
}
average([1].values());
`;

const built = (sourcefile) =>
  transformSync(SOURCE, { loader: "ts", format: "esm", minify: true, sourcemap: "external", sourcefile });
const sectionAt = (line, column, map) => ({ offset: { line, column }, map });

/** Each gives the files of a build whose source is `name`.ts, from the code and the map. */
const MAPS = {
  named: (code, map) => ({
    "named.js": `${code}//# sourceMappingURL=maps/a%20b.map`,
    "maps/a b.map": { ...map, sourceRoot: ".." },
  }),
  hidden: (code, map) => ({ "hidden.js": code, "hidden.js.map": map }),
  inline: (code, map) => ({
    "inline.js": `${code}//# sourceMappingURL=data:application/json;base64,${btoa(JSON.stringify(map))}\r\n`,
  }),
  index: (code, map) => ({
    "index.js": `\n0;0;${code}`,
    "index.js.map": {
      version: 3,
      sections: [sectionAt(0, 0, { ...map, sources: ["wrong.ts"] }), sectionAt(1, 4, map)],
    },
  }),
  webpack: (code, map) => ({
    "webpack.js": 'import "./out/deep/chunk.js";',
    "out/deep/chunk.js": code,
    "out/deep/chunk.js.map": { ...map, sources: ["webpack://app/./webpack.ts"] },
  }),
};

const mappedFiles = Object.entries(MAPS).map(([name, filesOf]) => {
  const { code, map } = built(`${name}.ts`);
  return { [`${name}.ts`]: SOURCE, ...filesOf(code, JSON.parse(map)) };
});

const otherFiles = Object.assign({}, ...mappedFiles, {
  "broken.js": built("a.ts").code,
  "broken.js.map": '{ "sections": 1',
  "node_modules/no-sources/index.mjs": built("gone.ts").code,
  "node_modules/no-sources/index.mjs.map": built("gone.ts").map,
  "meant.js": built("meant.ts").code,
  "meant.js.map": built("meant.ts").map,
  "meant.ts": SOURCE.replace("length;\n}", "length; // reiterable-ignore\n}"),
  "node_modules/helper/index.js": `exports.count = (items) => [...items].length;
    exports.send = (stream, to) => { stream.on("data", (chunk) => chunk);
      stream.pipe(to); };
    exports.drain = (stream) => stream.on("data", () => {});`,
});

const SPENT = "const it = ITEMS.values(); [...it];";
const SPENT_STREAM = "const it = nodeStream(); await text(it);";
const HELPER = 'import { count, drain, send } from "helper";';
const placesIn = (file) => ({
  first: expect.stringMatching(`^${file}:4:`),
  second: expect.stringMatching(`^${file}:5:`),
});
const secondOn = (line) => ({ second: expect.stringMatching(`^case-\\d+\\.js:${line}:`) });
const cure = (pattern) => ({ text: expect.stringMatching(new RegExp(`cure: ${pattern}`)) });
const withFormatter = (formatter) => `
  const before = Error.prepareStackTrace; Error.prepareStackTrace = ${formatter};
  ${SPENT} [...it]; Error.prepareStackTrace = before;`;

/** A program, and its reports. */
const CASES = {
  ...Object.fromEntries(
    Object.keys(MAPS).map((name) => [
      `the ${name} source map`,
      [`import "./${name}.js";`, placesIn(`${name}\\.ts`)],
    ]),
  ),
  "a broken map": ['import "./broken.js";', { second: expect.stringMatching(/^broken\.js:1:/) }],
  "a package with maps but no sources": [
    'import "no-sources/index.mjs";',
    { second: expect.stringMatching(/index\.mjs:1:/) },
  ],
  "a formatter with a form of its own": [
    withFormatter("(_, sites) => sites.map((site) => site.getLineNumber()).join()"),
    secondOn(3),
  ],
  "a formatter that throws": [withFormatter("() => { throw 0; }"), secondOn(3)],
  "a wrapper around on()": [
    `${SPENT_STREAM} const { on } = it; it.on = function traced(...args) { return on.apply(this, args); };
    it.on("data", ignore);`,
    secondOn(2),
  ],
  "a library that begins two passes": [`${HELPER} ${SPENT_STREAM} send(it, sink());`, {}],
  "a library that drains with a listener": [`${HELPER} ${SPENT_STREAM} drain(it);`],

  "the comment on the line": [`${SPENT}\n[...it]; // reiterable-ignore`],
  "the comment above, with a reason": [
    `${SPENT}\r\n  // reiterable-ignore: it's a test of the end\r\n[...it];`,
  ],
  "the comment at the caller": [`${HELPER} ${SPENT}\ncount(it); // reiterable-ignore`],
  "the comment in the source of a build": ['import "./meant.js";'],
  "the comment of the line before": [`${SPENT}\n[...it]; // reiterable-ignore\n[...it];`, secondOn(3)],
  "the comment two lines above": [`${SPENT}\n// reiterable-ignore\n\n[...it];`, secondOn(4)],
  "the comment's words in a string": [
    `${SPENT}\n[...it, "// reiterable-ignore: no"]; // reiterable-ignored`,
    secondOn(2),
  ],

  "the cure for a server's request": [
    "await withRequest(async (it) => { await text(it); await text(it); });",
    cure("Read the request once.*spool\\(request\\).*toNodeStream"),
  ],
  "the cure for a file": [
    'const it = (await import("node:fs")).createReadStream("package.json"); await text(it); await text(it);',
    cure("Open the file again"),
  ],
  "the cure for another Node stream": [
    `${SPENT_STREAM} await text(it);`,
    cure(".*replayAsync.*spool.*toNodeStream"),
  ],
  "the cure for a web stream": [
    "const it = webStream(); await text(it); await text(it);",
    cure(".*replayAsync.* toStream"),
  ],
};

describe("the reports of", () => {
  const runCases = projectOfCases(
    Object.values(CASES).map(([code]) => code),
    { otherFiles },
  );
  let results;
  beforeAll(async () => void (results = await runCases(WATCHED)));

  test.each(Object.keys(CASES).map((name, n) => ({ name, n })))("$name", ({ name, n }) => {
    expect(results[n]).toMatchObject({ stdout: "", reports: CASES[name].slice(1) });
  });
});

const { folder, node, reiterable } = detectorProject({
  ...mappedFiles[1],
  "names.test.js": `
    import { after, describe, test } from "node:test";
    import { setImmediate } from "node:timers/promises";
    describe("together", { concurrency: true }, () => {
      test("one", async () => { await setImmediate(); const it = [1].values(); [...it]; [...it]; await setImmediate(); });
      test("other", async () => { await setImmediate(); await setImmediate(); });
    });
    test("outer", (t) => t.test("inner", () => { const it = [1].values(); [...it]; [...it]; }));
    after(() => { const it = [1].values(); [...it]; [...it]; });`,
  "exits.js": `
    import http from "node:http";
    import { text } from "node:stream/consumers";
    const server = http.createServer(async (request) => { await text(request); request.on("data", console.log); process.exit(); });
    server.listen(0, "127.0.0.1", () => http.request({ host: "127.0.0.1", port: server.address().port, method: "POST" }).end("a"));`,
});

test.concurrent("a report names the test of node:test that made the pass, and none for a hook", async () => {
  const { reports } = await node([...WATCHED, "names.test.js"]);
  const names = reports.map(({ text }) => /in test: +(.*)/.exec(text)?.[1]);
  expect(names).toEqual(["together > one", "outer > inner", undefined]);
});

test.concurrent("a report that waits for a request's body is not lost at an exit", async () => {
  expect((await node([...WATCHED, "exits.js"])).reports).toHaveLength(1);
});

test.concurrent("a baseline has the name that a minified function has in its source", async () => {
  await reiterable(["run", "--baseline", "known.json", "--update-baseline", "node", "hidden.js"]);
  const { findings } = JSON.parse(readFileSync(join(folder, "known.json"), "utf8"));
  expect(findings).toMatchObject([{ second: { file: "hidden.ts", function: "average" } }]);
});
