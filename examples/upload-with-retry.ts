// Uploads a file, and then a stream that cannot be reopened, to a server that drops each first attempt.
// Run: npx tsx examples/upload-with-retry.ts FILE
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createReadStream, statSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { createGzip } from "node:zlib";
import { isIterationError, reiterableAsync, toStream, type AsyncReiterable } from "reiterable";
import { spool } from "reiterable/node";

// A plain stream does not compile as `body`, because the second attempt would send only what was left.
async function upload(url: string, body: AsyncReiterable<Uint8Array>, attempts = 3): Promise<string> {
  for (let attempt = 1; ; attempt++) {
    const stop = new AbortController();
    try {
      // Without `redirect` and `window`, fetch keeps a copy of the whole body in memory, in case of a redirect.
      const options = { method: "PUT", duplex: "half", redirect: "error", window: null } as const;
      const response = await fetch(url, { ...options, body: toStream(body, { signal: stop.signal }) });
      return `attempt ${attempt}, sha256 ${await response.text()}`;
    } catch (error) {
      if (attempt === attempts || isIterationError((error as Error).cause)) throw error;
    } finally {
      // Otherwise fetch reads the body of a failed attempt to its end.
      stop.abort();
    }
  }
}

const path = process.argv[2] ?? process.execPath;
const half = statSync(path).size / 2;
const dropped = new Set<string | undefined>();

const server = createServer((request, response) => {
  const hash = createHash("sha256");
  let received = 0;
  request.on("data", (chunk: Buffer) => {
    hash.update(chunk);
    received += chunk.length;
    if (received < half || dropped.has(request.url)) return;
    dropped.add(request.url);
    request.socket.destroy();
  });
  request.on("end", () => response.end(hash.digest("hex")));
}).listen(0, "127.0.0.1");
await once(server, "listening");
const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

// A file can be opened again, so a factory is enough and nothing is buffered.
const file = reiterableAsync<Uint8Array>(() => createReadStream(path));
console.log("file:", await upload(`${origin}/file`, file));

// A compressor's output exists only once. The spool keeps it, on disk after the first MiB.
const compressed = createReadStream(path).pipe(createGzip({ level: 0 }));
await using stream = spool<Uint8Array>(compressed, { memory: 2 ** 20, maxBytes: 2 ** 32 });
console.log("stream:", await upload(`${origin}/stream`, stream));

const sent = createHash("sha256");
for await (const chunk of stream) sent.update(chunk);
console.log("spooled: sha256", sent.digest("hex"));
server.close();
