/**
 * Programs with one second pass each. Comments mark the two places, `says` is part of the report's first line,
 * `reason` is that of the error that `--throw` gives, and `since` is the first Node that can run the program.
 */
const ENDED = { ending: "read it to the end", reason: "exhausted" };
const CLOSED = { ending: "stopped early and closed it", reason: "closed" };
const FAILED = { ending: "ended in an error", reason: "failed" };
const IN_USE = { ending: "is still reading it", reason: "in-use" };
const PIPED = { ending: "piped it to another stream", reason: "exhausted" };
const BROKE = { ending: "piped it to a destination that broke", reason: "failed" };
const USED = { ending: "used it up", reason: "exhausted" };

const bug = (name, kind, { ending, reason }, lines, since = 20) => ({
  name,
  says: `${kind} was read twice. The first pass ${ending}`,
  reason,
  code: lines.join("\n"),
  since,
});

const twice = (source, first, second = first) => [
  `const it = ${source};`,
  `${first} // first`,
  `${second} // second`,
];
const LOOP = "for (const item of it) print(item.length);";
const AWAIT_LOOP = "for await (const item of it) print(item.length);";
const SPREAD = "print([...it].length);";
const refused = (call) =>
  `try { ${call}; } catch (error) { if (error.name !== "TypeError") throw error; print(error.message); }`;

const ITERATOR_SOURCES = [
  "ITEMS.values()",
  "new Map([[1, 2]]).entries()",
  "new Set(ITEMS).keys()",
  '"ab"[Symbol.iterator]()',
  '"aa".matchAll(/a/g)',
  'new URLSearchParams("a=1").keys()',
  'new Headers({ a: "1" }).keys()',
];
const SYNC_READERS = [
  LOOP,
  SPREAD,
  "Array.from(it);",
  "new Set(it);",
  "Math.max(...it);",
  "await Promise.all(it);",
  "{ const [...all] = it; }",
  "[...(function* () { yield* it; })()];",
  AWAIT_LOOP,
  "await text(Readable.from(it));",
  "await Readable.from(it).toArray();",
  "[...lib.replay(it)];",
];
const NODE_STREAM_READERS = [
  AWAIT_LOOP,
  "await text(it);",
  "it.pipe(sink()); await finished(it);",
  "await pipeline(it, sink());",
  'it.on("data", ignore); await finished(it);',
  'it.addListener("data", ignore); await finished(it);',
];
const BODY_READERS = [
  "await it.text()",
  "await it.json()",
  "await it.arrayBuffer()",
  "await it.blob()",
  "it.clone()",
];

const iterators = [
  ...ITERATOR_SOURCES.map((source) => bug(source, "an iterator", ENDED, twice(source, SPREAD))),
  ...SYNC_READERS.flatMap((read) => [
    bug(`${read} and a loop`, "a generator", ENDED, twice("letters()", read, LOOP)),
    bug(`a loop and ${read}`, "a generator", ENDED, twice("letters()", LOOP, read)),
  ]),
  bug(
    "two streams over one generator",
    "a generator",
    ENDED,
    twice("letters()", "await text(Readable.from(it));"),
  ),
  bug("break", "a generator", CLOSED, twice("letters()", "for (const item of it) break;", LOOP)),
  bug("destructuring", "a generator", CLOSED, twice("letters()", "const [head] = it;", SPREAD)),
  bug(
    "a loop that skips items by hand",
    "a generator",
    ENDED,
    twice("letters()", "for (const item of it) it.next();", LOOP),
  ),
  bug(
    "a generator that throws",
    "a generator",
    FAILED,
    twice("(function* () { yield 1; throw 0; })()", "try { [...it]; } catch {}", SPREAD),
  ),
  bug("a loop over the rest, twice", "an iterator", ENDED, [
    "const it = ITEMS.values();",
    "it.next();",
    `${LOOP} // first`,
    `${LOOP} // second`,
  ]),
  bug("an inner loop", "an iterator", ENDED, [
    "const it = ITEMS.values();",
    "for (const size of [1, 2, 3])",
    `${LOOP} // first and second`,
  ]),
  bug(
    "a guard between the passes",
    "a generator",
    ENDED,
    twice("letters()", `${LOOP} lib.isReiterable(it);`, LOOP),
  ),
  bug(
    "a generator that is frozen after its pass",
    "a generator",
    ENDED,
    twice("letters()", `${LOOP} Object.freeze(it);`, LOOP),
  ),
  bug("a helper chain", "an iterator helper chain", ENDED, twice("letters().map(String)", LOOP), 22),
  bug(
    "toArray() of a chain",
    "an iterator helper chain",
    ENDED,
    twice("letters().drop(1)", "it.toArray();"),
    22,
  ),
  bug("take()", "a generator", CLOSED, twice("letters()", "it.take(1).toArray();"), 22),
  bug("some()", "a generator", CLOSED, twice("letters()", "it.some(Boolean);", "it.forEach(print);"), 22),
  bug(
    "two chains over one source",
    "an iterator",
    ENDED,
    [
      ...twice("ITEMS.values()", "const a = it.filter(Boolean);", "const b = it.map(String);"),
      "print([...a].length, [...b].length);",
    ],
    22,
  ),
  bug("an async generator", "an async generator", ENDED, twice("asyncLetters()", AWAIT_LOOP)),
  bug(
    "break in for await",
    "an async generator",
    CLOSED,
    twice("asyncLetters()", "for await (const item of it) break;", AWAIT_LOOP),
  ),
  bug(
    "an async generator that throws",
    "an async generator",
    FAILED,
    twice("(async function* () { yield 'a'; throw 0; })()", "await text(it).catch(ignore);", AWAIT_LOOP),
  ),
  bug(
    "an async generator in two pipelines",
    "an async generator",
    ENDED,
    twice("asyncLetters()", "await pipeline(it, sink());"),
  ),
  bug(
    "an async generator as two bodies",
    "an async generator",
    ENDED,
    twice(
      "asyncLetters()",
      'await new Request("http://127.0.0.1/", { method: "POST", body: it, duplex: "half" }).text();',
    ),
  ),
  bug(
    "a stream's iterator",
    "an async generator",
    ENDED,
    twice("nodeStream()[Symbol.asyncIterator]()", AWAIT_LOOP),
  ),
];

const nodeStreams = [
  ...NODE_STREAM_READERS.flatMap((first) =>
    NODE_STREAM_READERS.map((second) =>
      bug(`${first} and ${second}`, "a Node stream", ENDED, twice("nodeStream()", first, second)),
    ),
  ),
  bug(
    "resume()",
    "a Node stream",
    ENDED,
    twice("nodeStream()", "it.resume(); await finished(it);", AWAIT_LOOP),
  ),
  bug(
    "a readable listener",
    "a Node stream",
    ENDED,
    twice("nodeStream()", 'it.on("readable", () => { while (it.read()); }); await finished(it);', AWAIT_LOOP),
  ),
  bug(
    "a file",
    "a Node stream",
    ENDED,
    twice('(await import("node:fs")).createReadStream("package.json")', "await text(it);"),
  ),
  bug(
    "readable-stream 3",
    "a Node stream",
    ENDED,
    twice(
      'new (await import("readable-stream")).default.PassThrough(); it.end("a")',
      'await once(it.pipe(sink()), "finish");',
      "it.pipe(sink());",
    ),
  ),
  bug(
    "two loops over readable-stream 3",
    "a Node stream",
    ENDED,
    twice(
      'new (await import("readable-stream")).default.PassThrough(); it.end("a")',
      AWAIT_LOOP,
      "await it[Symbol.asyncIterator]().next();",
    ),
  ),
  bug(
    "break in a stream",
    "a Node stream",
    CLOSED,
    twice(
      "nodeStream()",
      "for await (const item of it) break;",
      "await text(it).catch((error) => { if (error.reason) throw error; });",
    ),
  ),
  bug(
    "a pipeline that broke before the first chunk",
    "a Node stream",
    FAILED,
    twice(
      "new PassThrough()",
      "const to = sink(), done = pipeline(it, to); to.destroy(new Error()); await done.catch(ignore);",
      "it.pipe(sink());",
    ),
  ),
  bug("two live loops", "a Node stream", IN_USE, [
    ...twice("nodeStream()", "const a = text(it);", "const b = text(it);"),
    "await Promise.all([a, b]);",
  ]),
  bug(
    "a late listener",
    "a Node stream",
    IN_USE,
    twice("new PassThrough()", 'it.pipe(sink()); it.write("a"); await tick();', 'it.on("data", ignore);'),
  ),
  bug(
    "a pipe after a broken one",
    "a Node stream",
    BROKE,
    twice(
      "new PassThrough()",
      'const to = it.pipe(sink()); it.write("a"); await tick(); to.destroy(); await tick();',
      "it.pipe(sink());",
    ),
  ),
  bug(
    "a spent stream as a body",
    "a Node stream",
    ENDED,
    twice("nodeStream()", "await text(it);", refused("new Response(it)")),
  ),
  bug("a form", "a pipe-only stream", ENDED, twice("form()", "it.pipe(sink()); await tick();")),
];

const inRequest = (lines) => ["await withRequest(async (it) => {", ...lines, "});"];
const readers = [
  bug("two loops over readline", "a readline interface", ENDED, twice("lines()", AWAIT_LOOP)),
  bug(
    "readline's iterator, twice",
    "a readline interface",
    ENDED,
    twice("lines()[Symbol.asyncIterator]()", AWAIT_LOOP),
  ),
  bug(
    "break in readline",
    "a readline interface",
    CLOSED,
    twice("lines()", "for await (const line of it) break;", AWAIT_LOOP),
  ),
  bug(
    "a file's readLines()",
    "a readline interface",
    ENDED,
    twice('(await (await import("node:fs/promises")).open("package.json")).readLines()', AWAIT_LOOP),
  ),
  bug("a web stream's iterator", "a web stream", ENDED, twice("webStream().values()", AWAIT_LOOP)),
  bug(
    "break in a web stream's iterator",
    "a web stream",
    CLOSED,
    twice("webStream().values({ preventCancel: true })", "for await (const item of it) break;", AWAIT_LOOP),
  ),
  bug(
    "toWeb() of a spent stream",
    "a Node stream",
    ENDED,
    twice("nodeStream()", AWAIT_LOOP, "await text(Readable.toWeb(it));"),
  ),
  bug(
    "a first chunk that is not put back",
    "a Node stream",
    IN_USE,
    twice("nodeStream()", "await it[Symbol.asyncIterator]().next();", AWAIT_LOOP),
  ),
  bug(
    "a loop that uses unshift() on its way to the end",
    "a Node stream",
    ENDED,
    twice(
      "nodeStream()",
      'for await (const item of it) if (item === ITEMS[0]) it.unshift("again");',
      AWAIT_LOOP,
    ),
  ),
  bug(
    "a refilled request, twice",
    "a Node stream",
    ENDED,
    inRequest(["await text(it); await refill(it);", `${AWAIT_LOOP} // first`, `${AWAIT_LOOP} // second`]),
  ),
  bug(
    "a late listener on a request",
    "a Node stream",
    ENDED,
    inRequest(["await text(it); // first", 'it.on("data", ignore).resume(); // second']),
  ),
  ...["", "outgoing.flushHeaders();"].map((step) =>
    bug(`a proxy that has no body to send ${step}`, "a Node stream", ENDED, [
      "await withUpstream((options) => withRequest(async (it) => {",
      "await text(it); // first",
      `const outgoing = http.request(options); ${step}`,
      "print(await answerTo(it.pipe(outgoing))); // second",
      "}));",
    ]),
  ),
];

const webStreams = [
  bug("two loops over a web stream", "a web stream", ENDED, twice("webStream()", AWAIT_LOOP)),
  bug(
    "two readers",
    "a web stream",
    ENDED,
    twice(
      "webStream()",
      "{ const reader = it.getReader(); while (!(await reader.read()).done); reader.releaseLock(); }",
    ),
  ),
  bug(
    "break in a web stream",
    "a web stream",
    CLOSED,
    twice("webStream()", "for await (const item of it) break;", AWAIT_LOOP),
  ),
  bug("cancel()", "a web stream", CLOSED, twice("webStream()", "await it.cancel();", AWAIT_LOOP)),
  bug("pipeTo()", "a web stream", PIPED, twice("webStream()", "await it.pipeTo(new WritableStream());")),
  bug(
    "a loop and pipeThrough()",
    "a web stream",
    ENDED,
    twice("webStream()", AWAIT_LOOP, "await text(it.pipeThrough(new TransformStream()));"),
  ),
  bug(
    "a loop and tee()",
    "a web stream",
    ENDED,
    twice("webStream()", AWAIT_LOOP, "await text(it.tee()[0]);"),
  ),
  bug(
    "a locked stream",
    "a web stream",
    IN_USE,
    twice("webStream()", "await it.getReader().read();", refused("it.getReader()")),
  ),
];

const BODY = "a Request or Response body";
const bodies = [
  ...BODY_READERS.flatMap((read) => [
    bug(`a response and ${read}`, BODY, USED, twice('new Response("1")', "await it.text();", refused(read))),
    bug(`a request and ${read}`, BODY, USED, twice('post("1")', "await it.json();", refused(read))),
  ]),
  bug("two reads at once", BODY, USED, twice('new Response("1")', "it.text();", refused("await it.text()"))),
  bug(
    "a loop over the body",
    BODY,
    USED,
    twice('new Response("1")', "for await (const chunk of it.body);", refused("await it.text()")),
  ),
  bug(
    "a request made from a used one",
    BODY,
    USED,
    twice('post("1")', "new Request(it);", refused("new Request(it)")),
  ),
  bug(
    "a spent web stream as a body",
    BODY,
    USED,
    twice("webStream()", AWAIT_LOOP, refused("new Response(it)")),
  ),
];

export const SECOND_PASSES = [...iterators, ...nodeStreams, ...readers, ...webStreams, ...bodies];
