import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { spool } from "reiterable/node";
import { Agent, request, RetryAgent } from "undici";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../../support/project.js";
import { serve } from "../../support/server.js";
import { digest, FAILURES, generate, receiver } from "./peers.js";
import { recipe } from "./recipes.js";

const MEGABYTES = 2;
const EXPECTED = await digest(generate(MEGABYTES));
const path = join(scratchFolder(), "payload");
beforeAll(() => writeFile(path, generate(MEGABYTES)));

const CLIENTS = ["fetch", "ky", "axios", "got", "undici"];

// These wait for a client's pause between attempts, and little else.
describe.each([...CLIENTS, "Sending a file again"])("%s", (heading) => {
  test.each(Object.keys(FAILURES))("sends every byte again after %s", async (failure) => {
    const { upload } = await import(recipe(heading));
    const { url, server } = await serve(receiver(FAILURES[failure]));
    let attempts = 0;
    server.on("request", () => attempts++);
    expect(await upload(url, CLIENTS.includes(heading) ? generate(MEGABYTES) : path)).toBe(EXPECTED);
    expect(attempts).toBe(2);
  });
});

describe.each(CLIENTS)("%s", (heading) => {
  test("takes replayAsync in the place of the spool", async () => {
    const replayed = 'kept = (await import("reiterable")).replayAsync(source, { maxBytes: 1e7 })';
    const { upload } = await import(recipe(heading, ["kept = spool(source)", replayed]));
    const { url } = await serve(receiver(FAILURES["a 503 at the end"]));
    expect(await upload(url, generate(MEGABYTES))).toBe(EXPECTED);
  });

  test("fails if the source does, and completes no short body", async () => {
    const { upload } = await import(recipe(heading));
    let completed = 0;
    const { url } = await serve((request, response) =>
      request.resume().on("end", () => response.end(`${++completed}`)),
    );
    async function* failing() {
      yield* generate(1);
      throw new Error("The source broke.");
    }
    await expect(upload(url, failing())).rejects.toThrow();
    expect(completed).toBe(0);
  });
});

test("undici's RetryAgent sends a Blob a third time, but not a spool", async () => {
  const dispatcher = new RetryAgent(new Agent(), { maxRetries: 3, minTimeout: 1 });
  const kept = spool(generate(MEGABYTES));
  onTestFinished(() => Promise.all([dispatcher.destroy(), kept.close()]));
  async function send(body) {
    const { url } = await serve(receiver(FAILURES["a 503 at the end"], FAILURES["a 503 at the end"]));
    return (await request(url, { method: "PUT", body, dispatcher })).body.text();
  }
  expect(await send(new Blob(["abc"]))).toBe(await digest([Buffer.from("abc")]));
  await expect(send(kept)).rejects.toThrow();
});
