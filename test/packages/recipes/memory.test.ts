// With BODY_MEGABYTES set, this prints each peak, and also that of each mistake that the page warns of.
import { fork } from "node:child_process";
import { once } from "node:events";
import { writeFile } from "node:fs/promises";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../../support/project.js";
import { serve } from "../../support/server.js";
import { digest, FAILURES, generate, receiver } from "./peers.js";
import { recipe } from "./recipes.js";

const isMeasuring = process.env.BODY_MEGABYTES !== undefined;
const megabytes = Number(process.env.BODY_MEGABYTES ?? 250);
const expected = await digest(generate(megabytes));
const path = join(scratchFolder(), "payload");
beforeAll(() => writeFile(path, generate(megabytes)));

function start(module, settings) {
  const args = [JSON.stringify({ module, megabytes, ...settings })];
  const child = fork(join(import.meta.dirname, "measure.js"), args, { execArgv: [], env: {} });
  onTestFinished(() => child.kill());
  const died = new Promise((_, reject) => child.on("exit", (code) => reject(new Error(`Exit ${code}.`))));
  const next = async () => (await Promise.race([once(child, "message"), died]))[0];
  return { next, memory: () => (child.send("memory"), next()) };
}

/** The first attempt is refused after its last byte, so the whole body is sent twice. */
async function runClient(module, heading) {
  const { url } = await serve(receiver(FAILURES["a 503 at the end"]));
  const { next, memory } = start(module, { url, path: heading.includes("file") ? path : undefined });
  return { answer: await next(), ...(await memory()) };
}

async function runServer(module, heading) {
  const { next, memory } = start(module, {
    url: heading.includes("proxy") ? (await serve(receiver())).url : undefined,
  });
  const sent = request(await next(), {
    method: "PUT",
    headers: { "content-type": "application/octet-stream" },
  });
  const [[response]] = await Promise.all([once(sent, "response"), pipeline(generate(megabytes), sent)]);
  return { answer: await text(response), ...(await memory()) };
}

/** By how much the process grew, as a share of the body. */
async function growth(run, heading, mistake?) {
  const { answer, before, peak } = await run(recipe(heading, mistake), heading);
  expect(answer).toBe(expected);
  const name = mistake
    ? `${heading}, with ${JSON.stringify(mistake[1])} for ${JSON.stringify(mistake[0])}`
    : heading;
  if (isMeasuring)
    console.log(`${name}: ${Math.round(before / 1e6)} MB before, ${Math.round(peak / 1e6)} MB at the peak`);
  return (peak - before) / (megabytes * 1e6);
}

test.each([
  ["Express, with a proxy", runServer],
  ["Fastify, before the parser", runServer],
  ["Hono, or any web request", runServer],
  ["Sending a file again", runClient],
  ["fetch", runClient],
  ["ky", runClient],
  ["axios", runClient],
  ["got", runClient],
  ["undici", runClient],
])("%s does not hold the body in memory", async (heading, run) => {
  expect(await growth(run, heading)).toBeLessThan(0.7);
});

const MISTAKES = [
  ["axios", runClient, ["maxRedirects: 0", "maxBodyLength: Infinity"]],
  ["fetch", runClient, [', redirect: "error", window: null', ""]],
  ["ky", runClient, ["fetch: (request", "...STREAMED, body: toStream(kept), unused: (request"]],
  [
    "Hono, or any web request",
    runServer,
    [
      "await using kept =",
      "const kept = { [Symbol.asyncIterator]: () => c.req.raw.clone().body.values() }; //",
    ],
  ],
];

// One is enough to show that the measure can fail.
test.each(isMeasuring ? MISTAKES : MISTAKES.slice(0, 1))(
  "%s, done wrongly, holds it",
  async (heading, run, mistake) => {
    expect(await growth(run, heading, mistake)).toBeGreaterThan(0.9);
  },
);
