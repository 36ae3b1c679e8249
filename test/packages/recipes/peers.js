// What stands at the other end of a recipe. Plain JavaScript, because measure.js runs it without a compiler.
import { once } from "node:events";
import { createServer } from "node:http";
import { crc32 } from "node:zlib";

/** The length and checksum of a body. */
export async function digest(body) {
  let [length, checksum] = [0, 0];
  for await (const chunk of body) [length, checksum] = [length + chunk.length, crc32(chunk, checksum)];
  return `${length} bytes, crc ${checksum}`;
}

/** Each chunk is new memory, and differs from its neighbours. */
export async function* generate(megabytes) {
  for (let chunk = 0; chunk < megabytes * 20; chunk++) yield Buffer.alloc(50_000, `${chunk},`);
}

/** The request listener of an Express, Koa, Fastify or Hono app. */
export async function listenerOf(app) {
  if (app.fetch)
    return (await import("@hono/node-server")).getRequestListener(app.fetch, {
      overrideGlobalObjects: false,
    });
  if (!app.ready) return app.callback?.() ?? app;
  await app.ready();
  return app.routing;
}

export async function listen(listener) {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  return `http://127.0.0.1:${server.address().port}/`;
}

/** The ways in which an attempt fails. */
export const FAILURES = {
  "a cut connection": (request) => request.once("data", () => request.socket.destroy()),
  "a 503 at the end": (request, response) => request.resume().on("end", () => response.writeHead(503).end()),
};

/** Fails the first requests in the given ways, and answers the others with the digest of their body. */
export function receiver(...failures) {
  return (request, response) => {
    const fail = failures.shift();
    if (fail) return fail(request, response);
    digest(request).then(
      (text) => response.end(text),
      () => response.destroy(),
    );
  };
}
