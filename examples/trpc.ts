// A tRPC router with a validated subscription, and a service function behind a contract.
// Run: npx tsx examples/trpc.ts
import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { createTRPCClient, httpLink, httpSubscriptionLink, splitLink } from "@trpc/client";
import { initTRPC } from "@trpc/server";
import { createHTTPServer } from "@trpc/server/adapters/standalone";
import { TRPC_ERROR_CODES_BY_KEY } from "@trpc/server/rpc";
import { EventSource } from "eventsource";
import { isIterationError } from "reiterable";
import { contract, zAsyncOneShot, zReiterable } from "reiterable/zod";
import { z } from "zod";

const Reading = z.object({ sensor: z.string(), celsius: z.coerce.number().min(-273.15) });

const spread = contract(
  { name: "spread", input: [zReiterable(z.number(), { min: 1 })], output: z.number() },
  (values) => Math.max(...values) - Math.min(...values),
);

// A client reconnects after an internal error, and would meet the same bad item for ever.
const t = initTRPC.create({
  errorFormatter: ({ shape, error }) =>
    isIterationError(error.cause, "INVALID")
      ? { ...shape, code: TRPC_ERROR_CODES_BY_KEY.UNPROCESSABLE_CONTENT }
      : shape,
});
export const router = t.router({
  spread: t.procedure.input(z.array(z.number())).query(({ input }) => spread(input)),
  readings: t.procedure
    .input(z.array(z.string()))
    .output(zAsyncOneShot(Reading, { label: "readings" }))
    .subscription(async function* ({ input }) {
      for (const celsius of input) yield { sensor: "roof", celsius };
    }),
});

const server = createHTTPServer({ router }).listen(0, "127.0.0.1");
await once(server, "listening");
const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

export const client = createTRPCClient<typeof router>({
  links: [
    splitLink({
      condition: ({ type }) => type === "subscription",
      true: httpSubscriptionLink({ url, EventSource }),
      false: httpLink({ url }),
    }),
  ],
});

function watch(input: string[]): Promise<void> {
  return new Promise((resolve) => {
    client.readings.subscribe(input, {
      onData: ({ sensor, celsius }) => console.log(sensor, celsius.toFixed(1)),
      onError: (error) => resolve(console.log("error:", error.message)),
      onComplete: () => resolve(console.log("complete")),
    });
  });
}

console.log("spread:", await client.spread.query([3, 9, 4]));
await client.spread.query([]).catch((error: Error) => console.log("error:", error.message));
await watch(["20", "21.5"]);
await watch(["19", "-300", "18"]);
server.close();
server.closeAllConnections();
