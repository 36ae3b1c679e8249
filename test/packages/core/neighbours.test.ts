// Wrappers in the hands of real clients, loggers and servers.
import { text } from "node:stream/consumers";
import axios from "axios";
import Fastify from "fastify";
import got from "got";
import pino from "pino";
import { format } from "pretty-format";
import { onceAsync, replayAsync, toStream } from "reiterable";
import { toNodeStream } from "reiterable/node";
import { zOneShot, zReiterable } from "reiterable/zod";
import { expect, test } from "vitest";
import { z } from "../../../node_modules/zod/index.js";
import { serve } from "../../support/server.js";
import { thrown } from "../../support/twins.js";

/** A server that refuses the first upload. It keeps each body that arrived whole. */
async function flakyServer() {
  const bodies = [];
  const { url } = await serve(async (request, response) => {
    const body = await text(request).catch(() => undefined);
    if (body !== undefined) response.writeHead(bodies.push(body) === 1 ? 503 : 200).end();
  });
  return { url, bodies };
}

const report = () => replayAsync([Buffer.from("report")]);

test("got's own retry over toStream fails, and does not upload an empty body", async () => {
  const { url, bodies } = await flakyServer();
  const retry = { limit: 1, backoffLimit: 1, noise: 0 };
  const error = await thrown(() => got.put(url, { body: toStream(report()), retry }));
  expect([error.code, bodies]).toEqual(["CONSUMED", ["report"]]);
});

test("so does sending one toNodeStream twice with axios", async () => {
  const { url, bodies } = await flakyServer();
  const body = toNodeStream(report());
  const send = () => axios.put(url, body, { proxy: false });
  expect(await thrown(send)).toMatchObject({ status: 503 });
  expect([(await thrown(send)).code, bodies]).toEqual(["CONSUMED", ["report"]]);
});

test.each([onceAsync, replayAsync])("pino and a snapshot describe an async wrapper (%#)", async (wrap) => {
  const body = wrap(["secret"], { label: "upload" });
  const lines = [format({ body }), format(body)];
  pino({}, { write: (line) => lines.push(line) }).info({ request: { body } });
  // pino turns each top-level field into JSON by itself, and catches the refusal.
  expect(() => pino({}, { write() {} }).info({ body })).not.toThrow();
  expect(lines).toEqual(Array(3).fill(expect.stringMatching(/Async\(\) \{ label: \\+"upload/)));
  expect(await text(body)).toBe("secret");
});

test("Fastify sends what a schema encodes as arrays", async () => {
  const Reply = z.object({ tags: zReiterable(z.string()), ids: zOneShot(z.number()), rest: zOneShot() });
  const app = Fastify();
  app.setSerializerCompiler(
    ({ schema }) =>
      (reply) =>
        JSON.stringify(z.encode(schema, reply)),
  );
  app.get("/", { schema: { response: { 200: Reply } } }, () =>
    Reply.parse({ tags: new Set(["a"]), ids: [1], rest: [2].values() }),
  );
  expect((await app.inject("/")).json()).toEqual({ tags: ["a"], ids: [1], rest: [2] });
});
