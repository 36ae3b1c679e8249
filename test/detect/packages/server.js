import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

/** Serves `handler` on a loopback port for as long as `use` runs. */
export async function serve(handler, use) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  try {
    return await use(`http://127.0.0.1:${server.address().port}`);
  } finally {
    server.close().closeAllConnections();
  }
}

/** Posts JSON to `handler`, and gives the text of the answer. */
export function post(handler) {
  const options = { method: "POST", body: "[1]", headers: { "content-type": "application/json" } };
  return serve(handler, async (url) => (await fetch(url, options)).text());
}

/**
 * Runs `upload` against a server that refuses the first attempt, and prints whether the second brought the text
 * "payload". An attempt that promises a length and sends nothing never ends, so with
 * MAY_HANG it is given up.
 */
export async function printRetry(upload) {
  const bodies = [];
  let giveUp;
  const givenUp = new Promise((resolve) => (giveUp = resolve));
  async function handler(request, response) {
    const attempt = bodies.push(await text(request).catch(() => ""));
    response.writeHead(attempt === 1 ? 503 : 200, { "retry-after-ms": "1" }).end();
    if (process.env.MAY_HANG) setTimeout(giveUp, 5000).unref();
  }
  await serve(handler, (url) => Promise.race([upload(url).catch(() => {}), givenUp]));
  const [first, second] = [0, 1].map((n) => (bodies[n]?.includes("payload") ? "whole" : "lost"));
  console.log(`first ${first}, second ${second}`);
}
