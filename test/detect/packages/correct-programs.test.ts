import { beforeAll, expect, test } from "vitest";
import { runPrograms } from "./programs.js";

/** These packages come back to a stream on purpose, or look closely at the built-ins. Each program prints "done". */
const PROGRAMS = {
  "superagent forwards the events of a response that it has read": `
    import superagent from "superagent";
    console.log(await serve((_, response) => response.setHeader("content-type", "text/plain").end("done"), async (url) => (await superagent.get(url)).text));`,
  "multer drains a request that it has parsed": `
    import express from "express";
    import multer from "multer";
    const app = express().post("/", multer().single("file"), ({ file }, response) => response.send(file.buffer));
    const body = new FormData();
    body.append("file", new Blob(["done"]));
    console.log(await serve(app, async (url) => (await fetch(url, { method: "POST", body })).text()));`,
  "winston pipes a running logger to a new transport": `
    import winston from "winston";
    const logger = winston.createLogger({ transports: [new winston.transports.Console({ silent: true })] });
    logger.info("early");
    await new Promise(setImmediate);
    logger.add(new winston.transports.Console({ format: winston.format.printf(({ message }) => message) }));
    logger.info("done");`,
  "undici dumps a body that a loop has left": `
    import { Client } from "undici";
    await serve((_, response) => response.write("done"), async (url) => {
      const client = new Client(url);
      const { body } = await client.request({ method: "GET", path: "/" });
      for await (const chunk of body) { console.log(String(chunk)); break; }
      await body.dump();
      await client.close();
    });`,
  "Hono's Node server drains an upload that was refused": `
    import { once } from "node:events";
    import http from "node:http";
    import { getRequestListener } from "@hono/node-server";
    import { Hono } from "hono";
    import { bodyLimit } from "hono/body-limit";
    const app = new Hono().post("/", bodyLimit({ maxSize: 10 }), async (c) => c.text(await c.req.text()));
    const listener = getRequestListener(app.fetch, { overrideGlobalObjects: false });
    let incoming;
    await serve((request, response) => listener((incoming = request), response), async (url) => {
      const upload = http.request(url, { method: "POST" }).on("error", () => {});
      upload.write("x".repeat(100));
      await once(upload, "response");
      while (incoming.listenerCount("data") < 2) await new Promise((resolve) => setTimeout(resolve, 5));
      console.log("done");
    });`,
  "Hono keeps a body that is read through c.req": `
    import { getRequestListener } from "@hono/node-server";
    import { Hono } from "hono";
    const app = new Hono().use(async (c, next) => (await c.req.text(), next()));
    app.post("/", async (c) => c.text((await c.req.json()) && c.req.raw.bodyUsed && "done"));
    console.log(await post(getRequestListener(app.fetch, { overrideGlobalObjects: false })));`,
  // This one is last, since it freezes the realm.
  "SES has nothing to warn of": `
    import "ses";
    lockdown();
    console.log(new Compartment().evaluate("[...(function* () { yield 'done'; })()][0]"));`,
};

const run = runPrograms(Object.values(PROGRAMS));

let results;
beforeAll(async () => void (results = await run()));

test.each(Object.keys(PROGRAMS).map((name, n) => ({ name, n })))("$name", ({ n }) => {
  expect(results[n]).toMatchObject({ stdout: "done\n", reports: [] });
  expect(results[n].stderr).not.toMatch(/intrinsics\..*(Iterator|setPrototypeOf).*\.prototype$/m);
});
