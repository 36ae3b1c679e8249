/**
 * Models of bugs that have been reported in public JavaScript projects. Each `program` prints `wrong`.
 * The other fields say which layer stops it; an edit is a list of [text, replacement] pairs.
 *
 * - `lint`: the rules that report the program as it is
 * - `typed`: an edit that only states a type, after which the program must not compile
 * - `guarded`: an edit that adds a guard, after which the program must throw `code`
 * - `cured`: an edit after which it compiles, lints clean and prints `right`
 */
export const BUGS = [
  {
    name: "a recursive retry sends an empty body",
    program: `
      async function* invoice() { yield "total: 12"; }
      async function deliver(body: AsyncIterable<string>, retries: number): Promise<number> {
        let sent = 0;
        for await (const part of (async function* () { yield* body; })()) sent += part.length;
        return retries > 0 ? deliver(body, retries - 1) : sent;
      }
      console.log(await deliver(invoice(), 1));`,
    wrong: "0",
    lint: ["require-reiterable"],
    typed: [["AsyncIterable<", "lib.AsyncReiterable<"]],
    guarded: [["deliver(invoice()", "deliver(lib.onceAsync(invoice())"]],
    cured: [
      ["AsyncIterable<", "lib.AsyncReiterable<"],
      ["deliver(invoice()", "deliver(lib.replayAsync(invoice())"],
    ],
    right: "9",
  },
  {
    name: "a retry loop reads a Node stream again",
    program: `
      import { Readable } from "node:stream";
      import { text } from "node:stream/consumers";
      const request = { body: Readable.from(["logs"]), tries: 2 };
      let last = "";
      for (let n = 0; n < request.tries; n++) last = await text(request.body);
      console.log(last.length);`,
    wrong: "0",
    lint: ["no-reuse"],
    typed: [["const request", "const request: { body: lib.AsyncReiterable<string>; tries: number }"]],
    guarded: [["text(request.body)", "text(lib.onceAsync(request.body))"]],
    cured: [['Readable.from(["logs"])', 'lib.replayAsync(Readable.from(["logs"]))']],
    right: "4",
  },
  {
    name: "a stream is opened outside the retried callback",
    program: `
      async function* archive() { yield "tar"; }
      async function again(task: () => Promise<number>) { await task(); return task(); }
      const parts = archive();
      console.log(await again(async () => { let n = 0; for await (const _ of parts) n++; return n; }));`,
    wrong: "0",
    lint: ["no-reuse"],
    guarded: [["= archive()", "= lib.onceAsync(archive())"]],
    cured: [["= archive()", "= lib.reiterableAsync(archive)"]],
    right: "1",
  },
  {
    name: "an iterator is a component's children",
    needsHelpers: true,
    program: `
      const tabs = new Set(["home", "help"]);
      const render = (props: { children: Iterable<string> }) => [...props.children].length;
      const props = { children: tabs.values().map((tab) => tab.toUpperCase()) };
      console.log(render(props), render(props));`,
    wrong: "2 0",
    lint: ["no-reuse"],
    typed: [["children: Iterable<", "children: lib.Reiterable<"]],
    guarded: [["tabs.values().map((tab) => tab.toUpperCase())", "lib.once($&)"]],
    cured: [["tabs.values().map((tab) => tab.toUpperCase())", "lib.reiterable(() => $&)"]],
    right: "2 2",
  },
  {
    name: "an iterator is kept in a field",
    program: `
      class Toolbar {
        buttons: Iterable<string> = new Map([["save", 1]]).keys();
        paint() { return Array.from(this.buttons).length; }
      }
      const toolbar = new Toolbar();
      console.log(toolbar.paint(), toolbar.paint());`,
    wrong: "1 0",
    lint: ["no-cached-iterator"],
    typed: [["buttons: Iterable<", "buttons: lib.Reiterable<"]],
    guarded: [['new Map([["save", 1]]).keys()', "lib.once($&)"]],
    cured: [['new Map([["save", 1]]).keys()', "lib.replay($&)"]],
    right: "1 1",
  },
  {
    name: "a memoising callback caches an iterator",
    program: `
      function lazy<T>(compute: () => T) { let kept: T | undefined; return () => (kept ??= compute()); }
      const seats = new Set(["12A"]);
      const free = lazy(() => seats.values());
      console.log([...free()].length, [...free()].length);`,
    wrong: "1 0",
    lint: ["no-reuse"],
    typed: [["lazy(() =>", "lazy<lib.Reiterable<string>>(() =>"]],
    guarded: [["seats.values()", "lib.once($&)"]],
    cured: [["seats.values()", "lib.replay($&)"]],
    right: "1 1",
  },
  {
    name: "a parameter is read inside a loop",
    program: `
      function variants(sizes: string[], colours: Iterable<string>) {
        let count = 0;
        for (const _size of sizes) for (const _colour of colours) count++;
        return count;
      }
      console.log(variants(["S", "M", "L"], new Set(["red", "blue"]).values()));`,
    wrong: "2",
    lint: ["require-reiterable"],
    typed: [["Iterable<", "lib.Reiterable<"]],
    guarded: [["let count", "lib.assertReiterable(colours); $&"]],
    code: "NOT_REITERABLE",
    cured: [
      ["colours: Iterable<string>) {", "given: Iterable<string>) { const colours = lib.toReiterable(given);"],
    ],
    right: "6",
  },
  {
    name: "a generator is widened to Iterable",
    program: `
      function* longerThan(n: number, words: string[]): Iterable<string> {
        for (const word of words) if (word.length > n) yield word;
      }
      const tally = (words: Iterable<string>) => [...words].length;
      const long = longerThan(2, ["oak", "ash", "be"]);
      console.log(tally(long), tally(long));`,
    wrong: "2 0",
    lint: ["no-reuse"],
    typed: [["(words: Iterable<", "(words: lib.Reiterable<"]],
    guarded: [['longerThan(2, ["oak", "ash", "be"])', "lib.once($&)"]],
    cured: [["= longerThan(", "= lib.restartable(longerThan)("]],
    right: "2 2",
  },
  {
    name: "a wrapper class hides a one-shot source",
    program: `
      class View<T> {
        readonly rows: Iterable<T>;
        constructor(rows: Iterable<T>) { this.rows = rows; }
        count() { return [...this.rows].length; }
      }
      const view = new View(new Set([7]).values());
      console.log(view.count(), view.count());`,
    wrong: "1 0",
    lint: ["no-reuse"],
    typed: [["constructor(rows: Iterable<", "constructor(rows: lib.Reiterable<"]],
    guarded: [["this.rows = rows", "lib.assertReiterable(rows); $&"]],
    code: "NOT_REITERABLE",
    cured: [["this.rows = rows", "this.rows = lib.toReiterable(rows)"]],
    right: "1 1",
  },
  {
    name: "a stored helper chain is read twice",
    needsHelpers: true,
    program: `
      const active = () => [3, 0].values().filter(Boolean);
      const weights = active();
      let [total, count] = [0, 0];
      for (const weight of weights) total += weight;
      for (const _ of weights) count++;
      console.log(total, count);`,
    wrong: "3 0",
    lint: ["no-reuse"],
    guarded: [["= active()", "= lib.once(active())"]],
    cured: [["= active()", "= lib.reiterable(active)"]],
    right: "3 1",
  },
  {
    name: "two chains share one source",
    needsHelpers: true,
    program: `
      const ages = [9, 30, 12, 41].values();
      const [minors, adults] = [ages.filter((age) => age < 18), ages.filter((age) => age >= 18)];
      console.log(minors.toArray().length, adults.toArray().length);`,
    wrong: "2 0",
    lint: ["no-reuse"],
    guarded: [["[9, 30, 12, 41].values()", "lib.once($&)"]],
    cured: [
      [
        "[ages.filter((age) => age < 18), ages.filter((age) => age >= 18)]",
        "lib.partition(ages, (age) => age < 18)",
      ],
    ],
    right: "2 2",
  },
  {
    name: "a helper's early return closes the source",
    program: `
      function title(lines: Iterable<string>) { for (const line of lines) return line; return ""; }
      function* poem() { yield* ["Ode", "one", "two"]; }
      const lines = poem();
      console.log(title(lines), [...lines].length);`,
    wrong: "Ode 0",
    lint: ["no-reuse"],
    guarded: [["= poem()", "= lib.once(poem())"]],
    cured: [["(title(lines)", "(title(lib.borrow(lines))"]],
    right: "Ode 2",
  },
  {
    name: "take() closes a generator",
    needsHelpers: true,
    program: `
      function* serials() { for (let n = 1; ; n++) yield n; }
      const ids = serials();
      console.log(ids.take(3).toArray().length, ids.take(3).toArray().length);`,
    wrong: "3 0",
    lint: ["no-reuse"],
    guarded: [["= serials()", "= lib.once(serials())"]],
    cured: [["= serials()", "= lib.borrow(serials())"]],
    right: "3 3",
  },
  {
    name: "a collection empties as it is read",
    program: `
      class Heap {
        items = [2, 1];
        *[Symbol.iterator]() { while (this.items.length > 0) yield this.items.pop(); }
      }
      const heap = new Heap();
      console.log([...heap].length, [...heap].length);`,
    wrong: "2 0",
    lint: ["no-shared-cursor"],
    guarded: [["new Heap()", "lib.stable($&)"]],
    code: "UNSTABLE",
    cured: [["while (this.items.length > 0) yield this.items.pop();", "yield* this.items.toReversed();"]],
    right: "2 2",
  },
  {
    name: "an emptiness check eats an item",
    program: `
      const isEmpty = (items: Iterable<string>) => Boolean(items[Symbol.iterator]().next().done);
      function* warnings() { yield* ["low", "hot"]; }
      const found = warnings();
      console.log(isEmpty(found) ? "none" : [...found].join());`,
    wrong: "hot",
    lint: ["no-reuse"],
    typed: [["items: Iterable<", "items: lib.Reiterable<"]],
    cured: [
      ["= warnings()", "= lib.peekable(warnings())"],
      ["(isEmpty(found)", "(!found.hasNext()"],
    ],
    right: "low,hot",
  },
  {
    name: "two iterators share one position",
    program: `
      const query = { row: 0, *run() { while (this.row < 3) yield this.row++; } };
      const [outer, inner] = [query.run(), query.run()];
      console.log([outer.next(), inner.next(), outer.next()].map((step) => step.value).join());`,
    wrong: "0,1,2",
    lint: [],
    guarded: [
      ["[query.run(), query.run()]", "[0, 1].map(() => rows[Symbol.iterator]())"],
      [
        "const [outer",
        "const rows = lib.stable(lib.reiterable(() => query.run()), { equals: Object.is }); $&",
      ],
    ],
    code: "UNSTABLE",
    cured: [["[query.run(), query.run()]", "lib.tee(query.run())"]],
    right: "0,0,1",
  },
  {
    name: "an unread tee branch holds everything",
    program: `
      import { Readable } from "node:stream";
      const chunks = Readable.toWeb(Readable.from(Array(500).fill("x")));
      const count = async (items: AsyncIterable<unknown>) => { let n = 0; for await (const _ of items) n++; return n; };
      const [main, audit] = chunks.tee();
      console.log(await count(main), "held:", await count(audit));`,
    wrong: "500 held: 500",
    lint: [],
    guarded: [["chunks.tee()", "lib.teeAsync(chunks, 2, { limit: 50 })"]],
    code: "BUFFER_LIMIT",
    cured: [
      ["chunks.tee();", "lib.teeAsync(chunks, 2, { limit: 0 }); await audit.return();"],
      [', "held:", await count(audit)', ""],
    ],
    right: "500",
  },
  {
    name: "leaving one tee branch waits for the other",
    program: `
      const ticks = new ReadableStream({ pull: (controller) => controller.enqueue("tick") });
      const [mine] = ticks.tee();
      let state = "stuck";
      void (async () => { for await (const _ of mine) break; state = "free"; })();
      process.on("exit", () => console.log(state));`,
    wrong: "stuck",
    lint: [],
    cured: [["ticks.tee()", "lib.teeAsync(ticks)"]],
    right: "free",
  },
  {
    name: "a hand-written async tee races",
    program: `
      async function* frames() { yield* ["key", "delta"]; }
      function split(source: AsyncIterator<string>) {
        const waiting: IteratorResult<string>[][] = [[], []];
        return [0, 1].map((me) => ({
          next: async () => waiting[me].shift() ?? source.next().then((step) => (waiting[1 - me].push(step), step)),
        }));
      }
      const sides = split(frames());
      console.log((await Promise.all(sides.map((side) => side.next()))).map((step) => step.value).join());`,
    wrong: "key,delta",
    lint: [],
    cured: [["= split(", "= lib.teeAsync("]],
    right: "key,key",
  },
];
