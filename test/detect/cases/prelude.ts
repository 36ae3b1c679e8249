/** What every case can use. It is one line, put before the first line of the case. */
export const PRELUDE = `
  import * as lib from "reiterable";
  import { once } from "node:events";
  import http from "node:http";
  import { createInterface } from "node:readline";
  import { Duplex, PassThrough, Readable, Writable } from "node:stream";
  import { text } from "node:stream/consumers";
  import { finished, pipeline } from "node:stream/promises";
  import { setImmediate as tick } from "node:timers/promises";
  import FormData from "form-data";
  const ITEMS = ["item-a", "item-b", "item-c"];
  function* letters() { yield* ITEMS; }
  async function* asyncLetters() { yield* ITEMS; }
  const nodeStream = () => Readable.from(ITEMS);
  const webStream = () => ReadableStream.from(ITEMS);
  const sink = () => new Writable({ objectMode: true, write: (chunk, _, done) => done() });
  const form = () => { const made = new FormData(); made.append("name", ITEMS[0]); return made; };
  const post = (body) => new Request("http://127.0.0.1/", { method: "POST", body, duplex: "half" });
  const collect = async (source) => { const all = []; for await (const item of source) all.push(item); return all; };
  const lines = () => createInterface({ input: Readable.from(ITEMS.map((item) => item + "\\n")) });
  const serve = async (handler, use) => {
    const server = http.createServer(handler).listen(0, "127.0.0.1");
    await once(server, "listening");
    try { return await use({ host: "127.0.0.1", port: server.address().port, method: "POST" }); }
    finally { server.close().closeAllConnections(); }
  };
  const withRequest = (handle) => new Promise((resolve, reject) => serve(
    (request, response) => handle(request).then(resolve, reject).finally(() => response.end()),
    (options) => once(http.request(options).end(ITEMS[0]), "response")));
  const withUpstream = (use) => serve((request, response) => request.pipe(response), use);
  const answerTo = async (outgoing) => text((await once(outgoing, "response"))[0]);
  const refill = async (stream) => { 
    const spare = new Readable({ read: ignore });
    spare.push(ITEMS[1]), spare.push(null);
    await tick();
    for (const key in spare) stream[key] = spare[key]?.bind?.(stream) ?? spare[key];
  };
  const ignore = () => {};
  const print = (...values) => console.log(...values);
`.replace(/\n\s*/g, " ");
