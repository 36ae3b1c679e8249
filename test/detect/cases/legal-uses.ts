/** Correct programs that come back to a source. Each prints what it got. */
export const LEGAL_USES = {
  "a collection, twice": `const set = new Set(ITEMS); print([...set], [...set], [...ITEMS], [...ITEMS]);`,
  "a generator method, twice": `const bag = { [Symbol.iterator]: letters }; print([...bag], [...bag]);`,
  "a header by next()": `const it = letters(); print(it.next(), [...it]);`,
  "a header from an iterable's iterator": `const it = letters()[Symbol.iterator](); print(it.next(), [...it]);`,
  "a header that is all there is": `
    const it = ["a"].values()[Symbol.iterator]();
    print(it.next(), it.next());
    print([...it]);`,
  "an async header": `const it = asyncLetters()[Symbol.asyncIterator](); print(await it.next(), await collect(it));`,
  "next() after the end": `const it = letters(); print([...it], it.next(), it.return(1));`,
  "a probe after the end": `const it = letters(); print([...it], it[Symbol.iterator]() === it);`,
  "resuming what break cannot close": `const it = ITEMS.values(); for (const item of it) break; const [b] = it; print(b, [...it]);`,
  "resuming when nothing is left": `const it = ITEMS.values(); const [a, b, c] = it; print(c, [...it], [...it]);`,
  "batch after batch": `
    const it = ITEMS.values();
    const batch = () => { const got = []; for (const item of it) if (got.push(item) === 2) break; return got; };
    for (let got; (got = batch()).length > 0; ) print(got);`,
  "a generator whose return is hidden": `const it = letters(); it.return = undefined; const [a] = it; print(a, [...it]);`,
  "a generator that goes on after return": `
    const it = (function* () { try { yield 1; } finally { yield 2; yield 3; } })();
    const [a] = it;
    print(a, [...it]);`,
  "a hand-written iterator that refills": `
    const queue = [1];
    const it = Object.create(Object.getPrototypeOf(Object.getPrototypeOf([].values())));
    it.next = () => ({ done: queue.length === 0, value: queue.pop() });
    print([...it], queue.push(2), [...it]);`,
  "an empty generator": `const it = (function* () {})(); const [a] = it; print(a, [...it], [...it]);`,
  "an empty async generator": `const it = (async function* () {})(); print(await collect(it), await collect(it));`,
  "workers on a generator": `
    const jobs = letters();
    const worker = async () => { for (const job of jobs) print(await job); };
    await Promise.all([1, 2, 3, 4, 5].map(worker));`,
  "workers on an async generator": `const jobs = asyncLetters(); print(await Promise.all([1, 2, 3, 4, 5].map(() => collect(jobs))));`,
  "a worker that starts late": `
    const jobs = letters();
    const worker = async () => { for (const job of jobs) print(await job); };
    await Promise.all([worker(), worker(), tick().then(worker)]);`,
  "yield* of the rest in its own loop": `
    function* skipOne(it) { for (const item of it) yield* it; }
    async function* skipOneAsync(it) { for await (const item of it) { yield* it; return; } }
    print([...skipOne(letters())], [...skipOne(["a"].values())], await collect(skipOneAsync(asyncLetters())));`,

  "an empty Node stream": `const it = Readable.from([]); print(await collect(it), await collect(it)); it.on("data", print);`,
  "two pipes together": `const it = nodeStream(); print(await Promise.all([1, 2].map(() => text(it.pipe(new PassThrough())))));`,
  "two listeners together": `const it = nodeStream(); it.on("data", print).on("data", print); await finished(it);`,
  "a listener and a loop together": `const it = nodeStream(); it.on("data", print); print(await collect(it));`,
  "a listener and a pipeline together": `const it = nodeStream(); const done = pipeline(it, sink()); it.on("data", print); await done;`,
  "a header by read()": `const it = nodeStream(); await once(it, "readable"); print(it.read(), await collect(it));`,
  "a header by once()": `
    const it = nodeStream();
    print(await new Promise((resolve) => it.once("data", (head) => resolve((it.pause(), head)))), await collect(it));`,
  "a header from a stream's iterator": `const it = nodeStream()[Symbol.asyncIterator](); print(await it.next(), await collect(it));`,
  "a pipe that is moved": `
    const it = new PassThrough();
    const to = it.pipe(sink());
    it.write("a");
    await tick();
    it.unpipe(to).end("b");
    print(await text(it));`,
  "draining a stream that has ended": `const it = nodeStream(); print(await collect(it)); it.resume();`,
  "draining it by hand": `const it = nodeStream(); print(await collect(it)); it.on("readable", () => it.read());`,
  "forwarding its events": `const [it, to] = [nodeStream(), sink()]; print(await collect(it)); it.on("data", to.emit.bind(to, "data"));`,
  "a late subscriber to a stream of events": `
    const it = new PassThrough({ objectMode: true }).on("data", print);
    it.write("a");
    await tick();
    await finished(it.on("data", print).end("b"));`,
  "destroyOnReturn: false": `
    const it = nodeStream();
    for await (const item of it.iterator({ destroyOnReturn: false })) break;
    print(await collect(it.iterator({ destroyOnReturn: false })), await collect(it));`,
  "a form with a stream in it": `
    const made = form();
    made.append("file", Readable.from(["a"]));
    print((await text(made.pipe(new PassThrough()))).length);`,
  "requests on one connection": `
    const { Agent, createServer, request } = await import("node:http");
    const server = createServer((req, res) => req.pipe(res)).listen(0, "127.0.0.1");
    await once(server, "listening");
    const options = { host: "127.0.0.1", port: server.address().port, method: "POST", agent: new Agent({ keepAlive: true }) };
    for (const item of ITEMS) print(await text((await once(request(options).end(item), "response"))[0]));
    for (const item of ITEMS) print(await (await fetch("http://127.0.0.1:" + options.port, { method: "POST", body: item })).text());
    server.close().closeAllConnections();`,

  "a request that is refilled": `await withRequest(async (it) => { print(await text(it)); await refill(it); print(await text(it)); });`,
  "a stream that is rewound": `
    const it = new Readable({ read: ignore, autoDestroy: false });
    for (const item of ITEMS) {
      Object.assign(it._readableState, { ended: false, endEmitted: false });
      it.pause().push(item), it.push(null);
      await once(it.on("data", (chunk) => print(String(chunk))).resume(), "end");
      await tick(it.removeAllListeners("data"));
    }`,
  "a request whose events are emitted again": `
    await withRequest(async (it) => {
      const body = await text(it);
      it.on("data", print);
      process.nextTick(() => it.emit("data", body));
      await tick();
    });`,
  "a proxy that writes the body before its pipe": `
    await withUpstream((options) => withRequest(async (it) => {
      const [body, outgoing] = [await text(it), http.request(options)];
      outgoing.write(body);
      print(await answerTo(it.pipe(outgoing)));
    }));`,
  "a proxy that writes the body once it has a socket": `
    await withUpstream((options) => withRequest(async (it) => {
      const body = await text(it);
      await new Promise((resolve) => process.nextTick(() => {
        const outgoing = http.request({ ...options, headers: { "content-length": body.length } });
        resolve(answerTo(it.pipe(outgoing.on("socket", () => outgoing.write(body)))).then(print));
      }));
    }));`,
  "unshift() after a loop's first read": `
    const it = nodeStream();
    it.unshift((await it[Symbol.asyncIterator]().next()).value);
    print(await collect(it));`,
  "unshift() of the rest of a chunk, by a listener": `
    for (const Through of [PassThrough, (await import("readable-stream")).default.PassThrough]) {
      const it = new Through();
      it.write("head:body");
      await new Promise((resolve) => it.on("data", (chunk) => chunk.includes(":") && resolve(it.pause().unshift(chunk.subarray(5)))));
      print(await text(it.end().pipe(new PassThrough())));
    }`,
  "toWeb() of a stream that ended empty": `const it = Readable.from([]); await finished(it.resume()); print(await collect(Readable.toWeb(it)));`,
  "a header from a readline interface": `const it = lines(); print(await it[Symbol.asyncIterator]().next(), await collect(it));`,
  "an empty readline interface": `const it = createInterface({ input: Readable.from([]) }); print(await collect(it), await collect(it));`,
  "a header from a web stream's iterator": `const it = webStream().values(); print(await it.next(), await collect(it), Object.keys(it));`,

  "an empty web stream": `const it = ReadableStream.from([]); print(await collect(it), await collect(it));`,
  "an empty web stream that is piped": `
    const it = new ReadableStream({ start: (controller) => controller.close() });
    await it.pipeTo(new WritableStream());
    print(await collect(it));`,
  "a header from a reader": `const it = webStream(); const reader = it.getReader(); print(await reader.read()); reader.releaseLock(); print(await collect(it));`,
  preventCancel: `const it = webStream(); for await (const item of it.values({ preventCancel: true })) break; print(await collect(it));`,
  "preventCancel in a pipe": `
    const it = webStream();
    await it.pipeTo(new WritableStream({ write() { throw 0; } }), { preventCancel: true }).catch(ignore);
    print(await collect(it));`,
  "tee()": `print(await Promise.all(webStream().tee().map(collect)));`,
  "cancel() after the end": `const it = webStream(); print(await collect(it), await it.cancel());`,
  "a web stream that fails each time": `
    const it = new ReadableStream({ pull: (controller) => controller.error("broken") });
    await it.pipeTo(new WritableStream()).catch(print);
    await collect(it).catch(print);`,
  "conversions between kinds of stream": `print(await collect(Readable.fromWeb(Readable.toWeb(nodeStream()), { objectMode: true })));`,
  clones: `
    for (const it of [new Response("a"), post("b")]) print(await it.clone().text(), await it.clone().text(), await it.text());`,
  "bodyUsed and locked": `const it = new Response("a"); print(await it.text(), it.bodyUsed, it.body.locked, Readable.isDisturbed(it.body));`,
  "a response with no body": `const it = new Response(); print(await it.text(), await it.text());`,
  "a used request with a new body": `const it = post("a"); print(await it.text(), await new Request(it, { body: "b" }).text());`,

  borrow: `const it = letters(); const [a] = lib.borrow(it); print(a, [...lib.borrow(it)], [...lib.borrow(it)], [...it]);`,
  "borrow after a header": `
    const it = ITEMS.values();
    const [a] = it;
    print(a, [...lib.borrow(it)]);
    print([...it]);`,
  borrowAsync: `
    for (const it of [asyncLetters(), nodeStream(), webStream()]) {
      for await (const item of lib.borrowAsync(it)) break;
      print(await collect(lib.borrowAsync(it)), await collect(it));
    }`,
  "a second pass that stable catches": `
    const [view, asyncView] = [lib.stable(letters()), lib.stableAsync(asyncLetters())];
    for (const it of [view, view, asyncView, asyncView]) print(await collect(it).catch((error) => error.code));`,
  guards: `
    const it = letters();
    print(lib.isReiterable(it), lib.isOneShot(it), [...it], lib.isReiterable(it), lib.isOneShot(it), it.next());`,
  "a guard that refuses a spent web stream": `
    const it = webStream();
    await collect(it);
    await collect(lib.onceAsync(it)).catch(({ code }) => print(code));`,
  "a guard that refuses a second pass": `const it = lib.once(letters()); print([...it]); try { [...it]; } catch ({ code }) { print(code); }`,
  "sync wrappers": `
    for (const it of [lib.replay(letters()), lib.toReiterable(letters()), lib.reiterable(letters), lib.stable(ITEMS)]) {
      const [a] = it;
      print(a, [...it], [...it]);
    }
    print([...lib.tee(letters()), ...lib.partition(letters(), Boolean)].map((side) => [...side]));
    const cursor = lib.seekable(letters());
    print([...cursor], cursor.seek(0), [...cursor]);`,
  "async wrappers": `
    for (const make of [asyncLetters, nodeStream, webStream]) {
      const it = lib.replayAsync(make());
      print(await collect(it), await collect(lib.toStream(it)), await Promise.all(lib.teeAsync(make()).map(collect)));
    }`,

  "what an iterator looks like": `
    const { deepStrictEqual } = await import("node:assert");
    const [it, fresh] = [letters(), letters()];
    print(it[Symbol.iterator]() === it, Object.keys(it), { ...it }, JSON.stringify(it), it, it.next(), it.next === it.next);
    deepStrictEqual(it, fresh);`,
  "a frozen iterator": `const it = Object.freeze(letters()); print([...it], Object.isFrozen(it), Reflect.ownKeys(it));`,
  "an iterator behind a proxy": `
    const it = letters();
    it[Symbol.iterator]();
    const proxy = new Proxy(it, { get: (target, key, receiver) => (print(key), Reflect.get(target, key, receiver).bind(target)) });
    print([...proxy]);`,
  "a next that is replaced": `
    const it = letters()[Symbol.iterator]();
    const next = it.next.bind(it);
    it.next = () => (print("spy"), next());
    print([...it], Object.keys(it));`,
  "spies on next and return": `
    const { mock } = await import("node:test");
    for (const it of [letters(), asyncLetters()]) {
      (it[Symbol.iterator] ?? it[Symbol.asyncIterator]).call(it);
      const spies = [mock.method(it, "next"), mock.method(it, "return")];
      print(await it.next());
      for await (const item of it) break;
      print(spies.map((spy) => spy.mock.callCount()));
      mock.restoreAll();
    }`,
  "a spy on a prototype, after a pass has begun": `
    const { mock } = await import("node:test");
    const it = letters()[Symbol.iterator]();
    it.next();
    const spy = mock.method(Object.getPrototypeOf(letters.prototype), "next");
    print(it.next(), [...it], spy.mock.callCount());
    mock.restoreAll();`,
  "rejections that nobody handles": `
    const hear = (error) => print("unhandled", error);
    process.on("unhandledRejection", hear);
    for (const after of ["next", "return"]) {
      const it = (async function* () { yield 1; yield 2; throw after; })()[Symbol.asyncIterator]();
      const next = it.next.bind(it);
      print(await next(), await next(), void next(), await it[after]());
    }
    const reader = new ReadableStream({ pull: (controller) => controller.error("read") }).getReader();
    reader.read();
    await reader.read().catch(ignore);
    await tick();
    process.off("unhandledRejection", hear);`,
  "values sent into a generator": `
    function* echo() { try { print(yield 1); yield 2; } catch (error) { return error; } }
    const it = (function* () { return yield* echo(); })();
    print(it.next(), it.next("sent"), it.throw("thrown"));`,
  "the order of async steps": `
    const log = [];
    const ticks = (async () => { for (let n = 0; n < 40; n++) log.push(await n); })();
    for (const it of [asyncLetters(), webStream()]) for await (const item of it) log.push(item);
    await ticks;
    print(log.join());`,
};

/** The same, for Node 22 and later. */
export const LEGAL_USES_OF_HELPERS = {
  "take() from what it cannot close": `const it = ITEMS.values(); for (let got; (got = it.take(2).toArray()).length > 0; ) print(got);`,
  "a header and a chain": `const it = letters(); print(it.next(), it.map(String).drop(1).toArray());`,
  "a chain that is never read": `const it = letters(); it.map(String); print([...it]); it.filter(Boolean);`,
  "Iterator.from() and flatMap()": `print(Iterator.from(letters()).flatMap(letters).toArray());`,
  "helpers on a borrowed generator": `const it = lib.borrow(letters()); for (const n of [1, 2, 3]) print(it.take(2).toArray());`,
};
