// Runs one spool scenario in a process of its own, where memory, limits and signals can be measured or set.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { spool } from "reiterable/node";

const [scenario, directory] = process.argv.slice(2);

function* chunks(count, hash) {
  const reused = Buffer.alloc(65_536);
  for (let n = 0; n < count; n++) {
    reused.writeUInt32LE(n, (n * 4) % reused.length);
    hash?.update(reused);
    yield reused;
  }
}

function* rows(count) {
  for (let n = 0; n < count; n++) yield `row ${n}`;
}

async function count(items, each) {
  let total = 0;
  for await (const item of items) {
    each?.(item);
    total++;
  }
  return total;
}

/** Counts the writes to any file handle. The system's own count would include the wake-ups between Node's threads. */
async function countWrites() {
  const handle = await open(process.execPath);
  const prototype = Object.getPrototypeOf(handle);
  await handle.close();
  const { write } = prototype;
  let calls = 0;
  prototype.write = function (...args) {
    calls++;
    return write.apply(this, args);
  };
  return () => calls;
}

/** On Linux, `maxRSS` starts at the size of the parent process. */
function peakBytes() {
  if (process.platform !== "linux") return process.resourceUsage().maxRSS * 1024;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]) * 1024;
}

function held() {
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

const scenarios = {
  async gibibyte() {
    const hashes = [0, 1, 2].map(() => createHash("sha1"));
    const body = spool(chunks(16_384, hashes[0]), { directory });
    const counts = [];
    for (const hash of hashes.slice(1)) counts.push(await count(body, (chunk) => hash.update(chunk)));
    await body.close();
    const digests = new Set(hashes.map((hash) => hash.digest("hex"))).size;
    return { counts, digests, peakBytes: peakBytes() };
  },

  async rows() {
    const writeCalls = await countWrites();
    const memoryBefore = held();
    const body = spool(rows(1e6), { directory, memory: 0 });
    const counts = [await count(body), await count(body)];
    const result = { counts, writeCalls: writeCalls(), grewBy: held() - memoryBefore };
    await body.close();
    return result;
  },

  async "failed write"() {
    process.on("SIGXFSZ", () => {});
    const source = chunks(1000);
    const body = spool(source, { directory, memory: 0 });
    const attempt = async () => {
      let items = 0;
      const code = await count(body, () => items++).catch((error) => error.code);
      return { items, code };
    };
    const passes = [...(await Promise.all([attempt(), attempt()])), await attempt()];
    await body.close();
    return { passes, sourceClosed: source.next().done };
  },

  async hang() {
    globalThis.body = spool(chunks(50), { directory, memory: 0 });
    setInterval(() => {}, 1000);
    return count(globalThis.body);
  },

  async abandoned() {
    await count(spool(chunks(50), { directory, memory: 0 }));
    for (let round = 0; round < 5; round++) {
      globalThis.gc();
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
    setInterval(() => {}, 1000);
    return "collected";
  },
};

console.log(JSON.stringify(await scenarios[scenario]()));
