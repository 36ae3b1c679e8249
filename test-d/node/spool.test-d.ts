import type { AsyncReiterable, AsyncReplay } from "reiterable";
import { spool } from "reiterable/node";
import { expectAssignable, expectError, expectType } from "tsd";
import * as f from "../fixtures.js";

expectType<AsyncReplay<number>>(spool(f.webStream, { memory: 0, maxBytes: 1, directory: "." }));
expectAssignable<AsyncReiterable<Uint8Array>>(spool(f.nodeStream));
expectAssignable<AsyncDisposable>(spool(["a"]));
expectError(spool(["a"], { limit: 1 }));
