/**
 * Real bugs in programs that use published packages. A `program` prints `wrong`, and after the edit `cure` it
 * prints `right`. The report is about a `kind` of source, and its second place matches `second`.
 * Its cure has the words of `advice`.
 */
const RETRY = { wrong: "first whole, second lost", right: "first whole, second whole" };
const STREAM = 'Readable.from(["payload"], { objectMode: false })';
const GENERATOR = '(async function* () { yield Buffer.from("payload"); })()';
const BUFFER = 'Buffer.from("payload")';

export const BUGS = [
  {
    name: "axios-retry sends a stream again",
    program: `
      import axios from "axios";
      import axiosRetry from "axios-retry";
      const client = axios.create();
      axiosRetry(client);
      await printRetry((url) => client.put(url, ${STREAM}, { proxy: false }));`,
    cure: [STREAM, BUFFER],
    kind: "a Node stream",
    second: /node_modules\/axios\//,
    ...RETRY,
  },
  {
    name: "p-retry sends one form-data form through node-fetch again",
    program: `
      import FormData from "form-data";
      import fetch from "node-fetch";
      import retry from "p-retry";
      const build = () => { const form = new FormData(); form.append("note", "payload"); return form; };
      const built = build();
      await printRetry((url) => retry(async () => {
        if (!(await fetch(url, { method: "PUT", body: built })).ok) throw new Error("refused");
      }, { minTimeout: 1, retries: 1 }));`,
    cure: ["body: built", "body: build()"],
    kind: "a pipe-only stream",
    second: /node_modules\/(combined-stream|node-fetch)\//,
    ...RETRY,
  },
  {
    name: "p-retry sends one stream through the S3 client again",
    program: `
      import { PutObjectCommand, S3Client } from "@aws-sdk/client-s3";
      import retry from "p-retry";
      const credentials = { accessKeyId: "dummy", secretAccessKey: "dummy" };
      await printRetry((endpoint) => {
        const client = new S3Client({ endpoint, credentials, region: "us-east-1", defaultsMode: "standard", forcePathStyle: true });
        const upload = { Bucket: "b", Key: "k", ContentLength: 7, Body: ${STREAM} };
        return retry(() => client.send(new PutObjectCommand(upload)), { minTimeout: 1, retries: 1 });
      });`,
    cure: [STREAM, BUFFER],
    kind: "a Node stream",
    second: /node_modules\/@smithy\/node-http-handler\//,
    ...RETRY,
  },
  {
    name: "gaxios sends a stream again",
    program: `
      import { request } from "gaxios";
      await printRetry((url) => request({ url, method: "PUT", retry: true, body: ${STREAM} }));`,
    cure: [STREAM, BUFFER],
    kind: "a Node stream",
    second: /node_modules\/node-fetch\//,
    ...RETRY,
  },
  {
    name: "got sends an async generator again",
    program: `
      import got from "got";
      await printRetry((url) => got.put(url, { retry: { limit: 1, backoffLimit: 1 }, body: ${GENERATOR} }));`,
    cure: [GENERATOR, "lib.replayAsync($&)"],
    kind: "an async generator",
    second: /node_modules\/got\//,
    ...RETRY,
  },
  {
    name: "the OpenAI client sends an async generator again",
    program: `
      import OpenAI from "openai";
      await printRetry((baseURL) => new OpenAI({ baseURL, apiKey: "dummy" }).post("/files", { body: ${GENERATOR} }));`,
    cure: [GENERATOR, "lib.replayAsync($&)"],
    kind: "an async generator",
    second: /node_modules\/openai\//,
    ...RETRY,
  },
  {
    name: "fetch-retry sends an async generator again",
    program: `
      import withRetry from "fetch-retry";
      const options = { method: "PUT", duplex: "half", retryOn: [503], retryDelay: 1 };
      await printRetry((url) => withRetry(fetch)(url, { ...options, body: ${GENERATOR} }));`,
    cure: [GENERATOR, "lib.replayAsync($&)"],
    kind: "an async generator",
    second: /node_modules\/fetch-retry\//,
    ...RETRY,
  },
  ...["globalThis", 'await import("undici")'].map((owner) => ({
    name: `a Request from ${owner} is fetched twice`,
    program: `
      const { fetch, Request } = ${owner};
      await printRetry(async (url) => {
        const request = new Request(url, { method: "PUT", body: "payload" });
        for (const attempt of [1, 2]) await fetch(request).catch(() => {});
      });`,
    cure: ["fetch(request)", "fetch(request.clone())"],
    kind: "a Request or Response body",
    second: owner === "globalThis" ? /^case-\d+\.js:5:/ : /node_modules\/undici\//,
    ...RETRY,
  })),
  {
    name: "a ky hook logs the body that ky is about to send",
    program: `
      import ky from "ky";
      const hooks = { beforeRequest: [async (request) => void (await request.text())] };
      const send = (url) => ky.put(url, { body: "payload", hooks, retry: 0 }).text().catch(() => "not sent");
      console.log(await serve((request, response) => request.pipe(response), send));`,
    cure: ["request.text()", "request.clone().text()"],
    kind: "a Request or Response body",
    second: /node_modules\/ky\//,
    wrong: "not sent",
    right: "payload",
  },
  {
    name: "a webhook reads the raw body behind express.json()",
    program: `
      import express from "express";
      const app = express().use(express.json());
      app.post("/", async (request, response) => {
        let size = 0;
        for await (const chunk of request) size += chunk.length;
        response.send(size + " bytes");
      });
      const options = { method: "POST", body: "[1]", headers: { "content-type": "application/json" } };
      console.log(await serve(app, async (url) => (await fetch(url, options)).text()));`,
    cure: [".use(express.json())", '.use("/api", express.json())'],
    kind: "a Node stream",
    second: /^case-\d+\.js:6:/,
    advice: "express.json({ verify })",
    wrong: "0 bytes",
    right: "3 bytes",
  },
  {
    name: "a Hono middleware reads the raw request before the handler",
    program: `
      import { Hono } from "hono";
      const app = new Hono().use(async ({ req }, next) => (await req.raw.text(), next()));
      app.post("/", async (c) => c.text(await c.req.text().catch(() => "no body")));
      console.log(await (await app.request("/", { method: "POST", body: "payload" })).text());`,
    cure: ["req.raw.text()", "req.text()"],
    kind: "a Request or Response body",
    second: /node_modules\/hono\//,
    wrong: "no body",
    right: "payload",
  },
  ...["raw.json()", "raw.clone().text()", "raw.formData()", "new Response(raw.body).text()"].map((read) => ({
    name: `under Hono's Node server, a middleware reads the raw request before ${read}`,
    program: `
      import { getRequestListener } from "@hono/node-server";
      import { Hono } from "hono";
      const app = new Hono().use(async ({ req }, next) => (await req.raw.text(), next()));
      const read = async (raw) => ${read};
      app.post("/", (c) => read(c.req.raw).catch((error) => /unusable|locked/.test(error)).then((got) => c.json(got !== true)));
      console.log(await post(getRequestListener(app.fetch, { overrideGlobalObjects: false })));`,
    cure: ["req.raw.text()", "req.raw.clone().text()"],
    kind: "a Request or Response body",
    second: /^case-\d+\.js:5:/,
    advice: "cloneRawRequest",
    wrong: "false",
    right: "true",
  })),
  {
    name: "a proxy behind express.json() has no body to send",
    program: `
      import express from "express";
      import { createProxyMiddleware, fixRequestBody } from "http-proxy-middleware";
      const on = { proxyReq: (outgoing) => outgoing.removeHeader("content-length") };
      const upstream = (request, response) => (response.write("got:"), request.pipe(response));
      console.log(await serve(upstream, (target) => post(express().use(express.json(), createProxyMiddleware({ target, on })))));`,
    cure: ['(outgoing) => outgoing.removeHeader("content-length")', "fixRequestBody"],
    kind: "a Node stream",
    second: /node_modules\/http-proxy\//,
    advice: "buffer option",
    wrong: "got:",
    right: "got:[1]",
  },
  {
    name: "a listener comes late to a request that OpenTelemetry has wrapped",
    program: `
      import { ROOT_CONTEXT } from "@opentelemetry/api";
      import { AsyncLocalStorageContextManager } from "@opentelemetry/context-async-hooks";
      import express from "express";
      const app = express().use(express.json()).post("/", (request, response) => {
        let size = 0;
        request.on("data", (chunk) => (size += chunk.length));
        finished(request, () => response.send(size + " bytes"));
      });
      const contexts = new AsyncLocalStorageContextManager();
      console.log(await post((request, response) => app(contexts.bind(ROOT_CONTEXT, request), response)));`,
    cure: [".use(express.json())", ""],
    kind: "a Node stream",
    second: /^case-\d+\.js:7:/,
    wrong: "0 bytes",
    right: "3 bytes",
  },
  {
    name: "React checks the keys of an iterator, and then renders it",
    program: `
      import { createElement } from "react";
      import { renderToStaticMarkup } from "react-dom/server";
      const rows = new Map([[1, createElement("li", { key: 1 })]]);
      console.log(renderToStaticMarkup(createElement("ul", null, rows.values())));`,
    cure: ["rows.values()", "lib.replay($&)"],
    kind: "an iterator",
    second: /node_modules\/react-dom\//,
    wrong: "<ul></ul>",
    right: "<ul><li></li></ul>",
  },
  {
    name: "a linq query over a generator runs twice",
    program: `
      import Enumerable from "linq";
      function* prices() { yield* [2, 4]; }
      const query = Enumerable.from(prices()).where((price) => price > 0);
      console.log(query.sum() / query.count());`,
    cure: ["from(prices())", "from([...prices()])"],
    kind: "a generator",
    second: /node_modules\/linq\//,
    wrong: "Infinity",
    right: "3",
  },
  {
    name: "an IxJS query over a generator runs twice",
    program: `
      import { count, from, sum } from "ix/iterable";
      function* prices() { yield* [2, 4]; }
      const query = from(prices());
      console.log(sum(query) / count(query));`,
    cure: ["from(prices())", "from(lib.reiterable(prices))"],
    kind: "a generator",
    second: /node_modules\/ix\//,
    wrong: "Infinity",
    right: "3",
  },
];
