import { request as httpRequest } from "node:http";
import { text } from "node:stream/consumers";
import { describe, expect, test, vi } from "vitest";
import { serve } from "../../support/server.js";
import { digest, generate, listenerOf, receiver } from "./peers.js";
import { recipe } from "./recipes.js";

/** Parsing and serializing it again would change its bytes. */
const SENT = '{ "name":  "Zoë" }';
const JSON_TYPE = { "content-type": "application/json" };
const BYTES_TYPE = { "content-type": "application/octet-stream" };

async function start(heading, ...args) {
  const { createApp } = await import(recipe(heading));
  return (await serve(await listenerOf(await createApp(...args)))).url;
}

const post = (url, body = SENT) => fetch(url, { method: "POST", headers: JSON_TYPE, body });

describe("a small body", () => {
  test("clone() leaves the request for the server, and the response for the caller", async () => {
    const { logged } = await import(recipe("Web requests and responses"));
    const { url } = await serve(async (request, response) => response.end(`got ${await text(request)}`));
    const log = [];
    const response = await logged(new Request(url, { method: "POST", body: SENT }), (line) => log.push(line));
    expect([...log, await response.text()]).toEqual([SENT, `got ${SENT}`, `got ${SENT}`]);
  });

  test.each([
    ["json", '{"name":"Zoë"}'],
    ["raw", SENT],
  ])("Hono logs both bodies of /%s, and still answers", async (path, answer) => {
    const log = [];
    const echo = async (request) => new Response(await request.text());
    const url = await start("Hono", echo, (line) => log.push(line));
    expect(await (await post(url + path)).text()).toBe(answer);
    expect(log).toEqual([SENT, answer]);
  });
});

test.each(["Express", "Koa", "Fastify"])(
  "%s gives the exact bytes beside the parsed body",
  async (heading) => {
    const url = await start(heading, (raw) => String(raw) === SENT);
    expect(await (await post(url)).json()).toEqual({ name: "Zoë" });
    expect((await post(url, '{"name":"Zoë"}')).status).toBe(401);
    expect((await fetch(url, { method: "POST" })).status).toBe(401);
  },
);

const put = (url, body, headers = BYTES_TYPE) => fetch(url, { method: "PUT", headers, body, duplex: "half" });

/** A first reader that keeps what it was given, and the digest of that. */
function scanner(isClean = true) {
  const seen = {};
  const scan = async (body) => {
    seen.body = body;
    seen.digest = await digest(body);
    return isClean;
  };
  const isClosed = () =>
    vi.waitFor(() => expect(digest(seen.body)).rejects.toMatchObject({ code: "CONSUMED" }), 30_000);
  return { scan, seen, isClosed };
}

describe.each([
  { heading: "Express, with a proxy", second: async () => (await serve(receiver())).url },
  { heading: "Fastify, before the parser", second: () => digest },
  { heading: "Hono, or any web request", second: () => digest },
])("a big request: $heading", ({ heading, second }) => {
  test("both readers get every byte, and the spool is closed", async () => {
    const { scan, seen, isClosed } = scanner();
    const response = await put(await start(heading, scan, await second()), generate(20));
    const expected = await digest(generate(20));
    expect([seen.digest, await response.text()]).toEqual([expected, expected]);
    await isClosed();
  });

  test("the first reader can refuse it", async () => {
    const { scan, isClosed } = scanner(false);
    expect((await put(await start(heading, scan, await second()), "bad")).status).toBe(422);
    await isClosed();
  });

  // Vitest fails the run on an error that nobody handles, which in a server would end the process.
  test.each([
    ["first", (body) => digest(body).then(Boolean)],
    ["second", async () => true],
  ])("the server outlives a client that leaves during the %s read", async (_, read) => {
    const { scan, seen, isClosed } = scanner();
    let calls = 0;
    const url = await start(
      heading,
      (body) => (calls++ > 0 ? scan(body) : read((seen.body = body))),
      await second(),
    );
    const request = httpRequest(url, { method: "PUT", headers: BYTES_TYPE }).on("error", () => {});
    request.write(Buffer.alloc(100_000));
    await vi.waitFor(() => expect(calls).toBe(1), 30_000);
    await new Promise((closed) => request.destroy().on("close", closed));
    await vi.waitFor(() => expect(digest(seen.body)).rejects.toThrow(), 30_000);
    expect(await (await put(url, "next")).text()).toBe(await digest([Buffer.from("next")]));
    await isClosed();
  });
});

describe.each(["Express, with a parser", "Fastify, before the parser"])(
  "a parser after a spool: %s",
  (heading) => {
    const stringify = async (body) => JSON.stringify(body);

    test("gets the body that the first reader got", async () => {
      const { scan, seen } = scanner();
      const response = await put(await start(heading, scan, stringify), SENT, JSON_TYPE);
      expect([seen.digest, await response.json()]).toEqual([
        await digest([Buffer.from(SENT)]),
        { name: "Zoë" },
      ]);
    });

    test("keeps its own limit, and the server outlives the early answer", async () => {
      const { scan, isClosed } = scanner();
      const response = await put(await start(heading, scan, stringify), generate(20), JSON_TYPE);
      expect(response.status).toBe(413);
      await isClosed();
    });
  },
);
