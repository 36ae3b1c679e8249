import type * as z from "zod/v4";
import { asyncCaller, syncCaller, type Caller } from "../../errors/caller.js";
import { checkChoice } from "../../errors/misuse.js";
import { NotReiterableError } from "../../errors/not-reiterable-error.js";
import { allowsPasses, classifyInput } from "../../guards/classify.js";
import { checkLimits } from "../../iteration/limits.js";
import { AsyncPasses, Passes } from "../../iteration/passes.js";
import type { Input } from "../../types/input.js";
import type { AsyncReiterable, Reiterable } from "../../types/reiterable.js";
import { AsyncReplayCache, ReplayCache } from "../../wrappers/replay.js";
import { cheapestAsyncReiterable, cheapestReiterable } from "../../wrappers/to-reiterable.js";
import type { InputOf, OutputOf, StandardSchema } from "../items/standard-schema.js";
import { checkedAsyncPass, checkedPass } from "./checked-pass.js";
import type { Admission } from "./iterable-parser.js";
import { defineSchema } from "./iterable-schema.js";
import type { ReiterableSchemaOptions } from "./options.js";

type Replaying = ReiterableSchemaOptions<"replay"> & { readonly oneShot: "replay" };

const SYNC: Caller = { ...syncCaller("zReiterable"), asyncName: "zAsyncReiterable" };
const ASYNC: Caller = asyncCaller("zAsyncReiterable");

const reiterableSchema = /* @__PURE__ */ defineSchema("ZodReiterable", {
  caller: SYNC,
  keepsCollections: true,
  wrap,
});
const asyncReiterableSchema = /* @__PURE__ */ defineSchema("ZodAsyncReiterable", {
  caller: ASYNC,
  wrap: wrapAsync,
});

/** How far a second pass over the source can be trusted, or `"replay"` if it has to be cached. */
function judge(source: Input<unknown>, { caller, settings }: Admission): "proven" | "probed" | "replay" {
  const verdict = classifyInput(source, caller.isAsync);
  if (allowsPasses(verdict)) return verdict;
  if (settings.oneShot === "replay") return "replay";
  if (verdict === "unproven") return "probed";
  throw new NotReiterableError(verdict, caller);
}

function wrap(source: Input<unknown>, admission: Admission): Reiterable<unknown> {
  const { caller, settings, lazy } = admission;
  const verdict = judge(source, admission);
  // The check sits under the cache, so that a transform runs once per item.
  if (verdict === "replay")
    return new ReplayCache(checkedPass(source, admission, { trace: true }), caller, settings);
  const passes = cheapestReiterable(source, caller, {}, verdict);
  return lazy ? new Passes({ caller }, () => checkedPass(passes, admission)) : passes;
}

function wrapAsync(source: Input<unknown>, admission: Admission): AsyncReiterable<unknown> {
  const { caller, settings, lazy } = admission;
  const verdict = judge(source, admission);
  if (verdict === "replay") {
    return new AsyncReplayCache(checkedAsyncPass(source, admission, { trace: true }), caller, settings);
  }
  const passes = cheapestAsyncReiterable(source, caller, {}, verdict);
  return lazy ? new AsyncPasses({ caller }, () => checkedAsyncPass(passes, admission)) : passes;
}

/** Refuses bad options when the schema is made, and not at the first source that needs them. */
function checkOptions(caller: Caller, options: ReiterableSchemaOptions<string> = {}): void {
  checkChoice(caller, "oneShot", options.oneShot ?? "reject", ["reject", "replay"]);
  checkLimits(caller, options);
}

/** The schema with `oneShot: "replay"`. With `Item` written out, the compiler would not infer that mode. */
export function zReiterable<Item extends StandardSchema>(
  item: Item | undefined,
  options: Replaying,
): z.ZodType<Reiterable<OutputOf<Item>>, Iterable<InputOf<Item>>>;
/**
 * A schema for something that is read more than once. It refuses a one-shot, and passes an unproven value
 * through `stable`. A built-in collection is checked during the parse, as by `z.array`, and anything else as it is read.
 *
 * @param item - A zod schema, or another Standard Schema, for each item.
 * @param options - `min`, `max`, `label`, `allowString`, and `oneShot` with its `limit` and `maxBytes`.
 * @throws `TypeError` if `item` is no schema, and `RangeError` if an option is out of range.
 *
 * @example
 * ```ts
 * import { z } from "zod";
 * import { zReiterable } from "reiterable/zod";
 *
 * const Scores = zReiterable(z.number());
 * console.log(Scores.safeParse([1]).success, Scores.safeParse([1].values()).success); // => true false
 * ```
 */
export function zReiterable<
  Item extends StandardSchema = StandardSchema,
  Mode extends "reject" | "replay" = "reject",
>(
  item?: Item,
  options?: ReiterableSchemaOptions<Mode>,
): z.ZodType<
  Reiterable<OutputOf<Item>>,
  [NoInfer<Mode>] extends ["replay"] ? Iterable<InputOf<Item>> : Reiterable<InputOf<Item>>
>;
export function zReiterable(item?: StandardSchema, options?: ReiterableSchemaOptions<string>): z.ZodType {
  checkOptions(SYNC, options);
  return reiterableSchema(item, options);
}

/** The schema with `oneShot: "replay"`. With `Item` written out, the compiler would not infer that mode. */
export function zAsyncReiterable<Item extends StandardSchema>(
  item: Item | undefined,
  options: Replaying,
): z.ZodType<AsyncReiterable<OutputOf<Item>>, AsyncIterable<InputOf<Item>> | Iterable<InputOf<Item>>>;
/**
 * {@link zReiterable} for async sources. It refuses async generators and streams. The item schema may be async.
 *
 * @param item - A zod schema, or another Standard Schema, for each item.
 * @param options - `min`, `max`, `label`, `allowString`, and `oneShot` with its `limit` and `maxBytes`.
 * @throws `TypeError` if `item` is no schema, and `RangeError` if an option is out of range.
 *
 * @example
 * ```ts
 * import { z } from "zod";
 * import { zAsyncReiterable } from "reiterable/zod";
 *
 * const Body = zAsyncReiterable(z.instanceof(Uint8Array), { oneShot: "replay", maxBytes: 1_000_000 });
 * console.log(Body.safeParse(new Blob(["abc"]).stream()).success); // => true
 * ```
 */
export function zAsyncReiterable<
  Item extends StandardSchema = StandardSchema,
  Mode extends "reject" | "replay" = "reject",
>(
  item?: Item,
  options?: ReiterableSchemaOptions<Mode>,
): z.ZodType<
  AsyncReiterable<OutputOf<Item>>,
  [NoInfer<Mode>] extends ["replay"]
    ? AsyncIterable<InputOf<Item>> | Iterable<InputOf<Item>>
    : AsyncReiterable<InputOf<Item>> | Reiterable<InputOf<Item>>
>;
export function zAsyncReiterable(
  item?: StandardSchema,
  options?: ReiterableSchemaOptions<string>,
): z.ZodType {
  checkOptions(ASYNC, options);
  return asyncReiterableSchema(item, options);
}
