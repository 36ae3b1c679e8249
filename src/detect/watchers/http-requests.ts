// A proxy behind a body parser writes the parsed body to its outgoing request, and still pipes the spent one to it.
import { createRequire } from "node:module";
import { isObject, propertyOf } from "../../shapes.js";
import { hookMethod } from "../hooks.js";

type Http = typeof import("node:http");
export type OutgoingRequest = InstanceType<Http["ClientRequest"]>;

let http: Http | undefined;
const bytesSent = new WeakMap<object, number>();

/** A client's response is an `IncomingMessage` too, but has no method. */
export function isServerRequest(stream: object): boolean {
  return (
    typeof propertyOf(stream, "method") === "string" && typeof propertyOf(stream, "httpVersion") === "string"
  );
}

export function isOutgoingRequest(value: unknown): value is OutgoingRequest {
  return http !== undefined && isObject(value) && value instanceof http.ClientRequest;
}

/** Counts what is written to outgoing requests from now on. Only a server needs that, and it has loaded `http`. */
export function watchOutgoingRequests(): void {
  if (http) return;
  // `require` is typed as giving `any`. An `import` of this module would load Node's fetch.
  http = createRequire(import.meta.url)("node:http") as Http;
  for (const name of ["write", "end"]) {
    hookMethod<OutgoingRequest>(http.ClientRequest.prototype, name, (original) => {
      return function (...args) {
        const [chunk] = args;
        const isSent = !this.writableEnded && (typeof chunk === "string" || ArrayBuffer.isView(chunk));
        const size = !isSent ? 0 : typeof chunk === "string" ? Buffer.byteLength(chunk) : chunk.byteLength;
        bytesSent.set(this, (bytesSent.get(this) ?? 0) + size);
        return original.apply(this, args);
      };
    });
  }
}

/** Whether it has been given a body, and no less than it promised. */
export function hasWholeBody(request: OutgoingRequest): boolean {
  return (bytesSent.get(request) ?? 0) >= (Number(request.getHeader("content-length")) || 1);
}
