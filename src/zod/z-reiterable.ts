import type * as z from "zod";
import { ASYNC, reiterableOf, SYNC, type Twin } from "../contracts/guarded/twins.js";
import { allowsPasses } from "../contracts/guards/classify.js";
import type { AsyncReiterable, Reiterable } from "../contracts/types/reiterable.js";
import { createReplay } from "../passes/replay.js";
import { classifyInput, createCheapest } from "../passes/to-reiterable.js";
import { NotReiterableError } from "../protocol/errors/not-reiterable-error.js";
import { checkChoice, limitOf, type LimitOptions } from "../protocol/options.js";
import { CheckingRelay } from "./checking-relay.js";
import { iterableSchema, type SchemaOptions } from "./iterable-schema.js";
import { asksNothing } from "./rules.js";
import type { InputOf, OutputOf, StandardSchema } from "./standard-schema.js";
import { checkedOneShot } from "./z-one-shot.js";

export interface ReiterableSchemaOptions<Mode> extends SchemaOptions, LimitOptions {
  /** What to do with a one-shot: refuse it (the default), or cache it with `replay`, up to `limit`. */
  readonly oneShot?: Mode | undefined;
}

function reiterableSchema(
  twin: Twin,
  item: StandardSchema | undefined,
  options: ReiterableSchemaOptions<string> = {},
): z.ZodType {
  const { oneShot = "reject" } = options;
  checkChoice("oneShot", oneShot, ["reject", "replay"]);
  const limit = limitOf(options);

  return iterableSchema(twin, item, options, (source, rules) => {
    const { label } = rules;
    const verdict = classifyInput(twin, source);
    if (!allowsPasses(verdict)) {
      // The check sits under the cache, so that a transform runs once per item.
      if (oneShot === "replay")
        return createReplay(twin, checkedOneShot(twin, source, rules), { label, limit });
      if (verdict !== "unproven") throw new NotReiterableError(verdict, label, twin.async);
    }

    const passes = createCheapest(twin, source, { label }, verdict === "proven" ? verdict : "probed");
    if (asksNothing(rules)) return passes;
    return reiterableOf(twin, () => new CheckingRelay(new twin.Source(passes, { label }), rules));
  });
}

/**
 * A schema for something that is read more than once. It refuses a one-shot, and passes an unproven value
 * through `stable`. A built-in collection is checked during the parse, and anything else as it is read.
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
> {
  return reiterableSchema(SYNC, item, options) as never;
}

/**
 * {@link zReiterable} for async sources. It refuses async generators and streams. The item schema may be async.
 *
 * @example
 * ```ts
 * import { z } from "zod";
 * import { zAsyncReiterable } from "reiterable/zod";
 *
 * const Body = zAsyncReiterable(z.instanceof(Uint8Array), { oneShot: "replay", limit: 1000 });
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
> {
  return reiterableSchema(ASYNC, item, options) as never;
}
