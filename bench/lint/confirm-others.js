// Runs the code behind the true reports that can be reached without a build, with a collection and with a one-shot.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { fetchBaseQuery } from "@reduxjs/toolkit/query";
import { FetchHttpApi } from "matrix-js-sdk/lib/http-api/fetch.js";

const RuntimeTemplate = createRequire(import.meta.url)("webpack/lib/template/RuntimeTemplate.js");
const streamOf = (text) => new Blob([text]).stream();
const orFailure = (promise) => promise.catch(({ name }) => name);

/** The body that Redux Toolkit shows in a query's `meta`. */
async function bodyInMeta(body) {
  const query = fetchBaseQuery({ fetchFn: async (request) => Response.json(await request.text()) });
  const { meta } = await query({ url: "http://localhost/", method: "POST", body, duplex: "half" }, {}, {});
  return orFailure(meta.request.text());
}

/** The body that matrix-js-sdk sends again after it has refreshed its token. */
async function bodyOfRetry(body) {
  const sent = [];
  const api = new FetchHttpApi(
    { emit() {} },
    {
      baseUrl: "http://localhost",
      prefix: "",
      accessToken: "old",
      refreshToken: "refresh",
      tokenRefreshFunction: async () => ({ accessToken: "new" }),
      async fetchFn(_, options) {
        sent.push(await new Response(options.body).text());
        return sent.length > 1
          ? Response.json({})
          : Response.json({ errcode: "M_UNKNOWN_TOKEN" }, { status: 401 });
      },
    },
  );
  return orFailure(api.authedRequest("POST", "/", {}, body).then(() => sent[1]));
}

/** How many chunks webpack looks at for a prefix of two parts. */
function chunksChecked(chunks) {
  let count = 0;
  const template = { _chunkPlacement: () => ({ undo: String(count++) }) };
  RuntimeTemplate.prototype._foldsWholeName.call(template, [["undo"], ["undo"]], chunks);
  return count;
}

for (const [name, run, collection, oneShot, expected] of [
  ["@reduxjs/toolkit", bodyInMeta, "a", streamOf("a"), "a"],
  ["matrix-js-sdk", bodyOfRetry, "a", streamOf("a"), "a"],
  ["webpack", chunksChecked, [1], [1].values(), 2],
]) {
  const [right, wrong] = [await run(collection), await run(oneShot)];
  console.log(`${name}: ${right} with a collection, ${wrong} with a one-shot`);
  assert.equal(right, expected);
  assert.notEqual(wrong, right);
}
