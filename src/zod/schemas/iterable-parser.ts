import * as z from "zod/v4";
import { asyncNameOf, type Caller } from "../../errors/caller.js";
import { isIterationError } from "../../errors/is-iteration-error.js";
import { collectForJson, Passes } from "../../iteration/passes.js";
import { defineHidden } from "../../iteration/wrapper-base.js";
import { isIterable, isObject, isThenable } from "../../shapes.js";
import { adapt } from "../../sources/adapt.js";
import { checkInput } from "../../sources/iterator.js";
import type { Input } from "../../types/input.js";
import { createReiterable } from "../../wrappers/reiterable.js";
import type { Context, NotCompiled, Parsed, Payload, RawIssue, Schema } from "../internals.js";
import { refusalIssue, stringIssue } from "../messages/refusal.js";
import { scopedLabel } from "../scope.js";
import { DURING_SYNC_PARSE, refusePromise, throwExplained } from "../sync-parse.js";
import { Bounds } from "./bounds.js";
import { hasSameItems, isCollection, itemsBehind, noteItems, Snapshots } from "./collections.js";
import { deferRules, type LazyRules, type Rules } from "./lazy-check.js";
import type { Settings } from "./options.js";

export interface IterableDef extends z.core.$ZodArrayDef, NotCompiled {
  /** Without an item schema, `element` is `z.unknown()`. */
  readonly hasItem: boolean;
  readonly settings: Settings;
}

/** One parse of one source. */
export interface Admission {
  readonly caller: Caller;
  readonly settings: Settings;
  /** What is left to check as the source is read. */
  readonly lazy: LazyRules | undefined;
}

/** What sets the four schemas apart. */
export interface Kind {
  readonly caller: Caller;
  /** Whether a collection is a fit output as it is. */
  readonly keepsCollections?: boolean;
  /** Builds the schema's output. It throws to refuse the source. */
  wrap(source: Input<unknown>, admission: Admission): Iterable<unknown> | AsyncIterable<unknown>;
}

/** Hands a collection to a real `z.array`, and wraps anything else so that it is checked as it is read. */
export class IterableParser {
  readonly #kind: Kind;
  readonly #settings: Settings;
  /** `undefined` if the schema asks nothing of the items. */
  readonly #rules: Rules | undefined;
  readonly #array: Schema;
  readonly #snapshots = new Snapshots();

  constructor(kind: Kind, schema: Schema, def: IterableDef) {
    const bounds = new Bounds(def.checks ?? []);
    this.#kind = kind;
    this.#settings = def.settings;
    this.#rules = def.hasItem || !bounds.isOpen ? { schema, item: def.element, bounds } : undefined;
    this.#array = new z.ZodArray(def);
  }

  parse(payload: Payload, context: Context): Parsed {
    // What a schema made of a collection is encoded as that collection, and stays unread.
    if (context.direction === "backward") payload.value = itemsBehind(payload.value) ?? payload.value;
    const source = payload.value;
    if (!this.#settings.allowString && (typeof source === "string" || source instanceof String)) {
      return refuse(payload, stringIssue(source));
    }
    if (!isCollection(source)) return this.#admit(payload, context, this.#rules);
    if (!this.#rules && this.#keepsCollections(context)) return payload;

    const items = this.#snapshots.of(source, context);
    // An async read awaits the promises in a collection, so its items are not here yet.
    if (this.#kind.caller.isAsync && items.some(isThenable))
      return this.#admit(payload, context, this.#rules);

    payload.value = items;
    const parsed = this.#parseArray(payload, context);
    if (parsed instanceof Promise)
      return parsed.then((settled) => this.#finish(settled, context, source, items));
    return this.#finish(parsed, context, source, items);
  }

  /** This leaves out the array's checks, which are the iterable schema's own and run after this. */
  #parseArray(payload: Payload, context: Context): Parsed {
    if (context.async !== false) return this.#array._zod.parse(payload, context);
    try {
      return refusePromise(this.#array._zod.parse(payload, context));
    } catch (error) {
      const { caller } = this.#kind;
      if (caller.isAsync) throw error;
      const cure = `Use parseAsync(), and for a lazy source ${asyncNameOf(caller)}().`;
      throwExplained(error, `${caller.name}() met an async item schema ${DURING_SYNC_PARSE}. ${cure}`);
    }
  }

  #finish(payload: Payload, context: Context, collection: Iterable<unknown>, items: unknown[]): Payload {
    // `z.array` was given an array, so it has made one.
    const parsed = payload.value as unknown[];
    // Every schema takes an array as its input, and only an array is sent as one.
    if (context.direction === "backward") return payload;
    if (this.#keepsCollections(context)) {
      // With `memo`, the data has led back to an array that zod is still filling.
      if (!payload.memo && hasSameItems(items, parsed)) payload.value = collection;
      return payload;
    }
    // The wrapper reads zod's array and not the caller's, so a later change cannot slip past the check.
    const { value: wrapper } = this.#admit(payload, context, undefined);
    if (isObject(wrapper)) noteItems(wrapper, parsed, this.#callerIn(context));
    return payload;
  }

  #callerIn(context: Context): Caller {
    return { ...this.#kind.caller, label: scopedLabel(context, this.#settings.label) };
  }

  #keepsCollections({ direction }: Context): boolean {
    return this.#kind.keepsCollections === true && direction !== "backward";
  }

  /** Replaces the source in `payload` with the schema's output, or refuses it. */
  #admit(payload: Payload, context: Context, rules: Rules | undefined): Payload {
    // `adapt` or `checkInput` refuses it below if it is not.
    const source = payload.value as Input<unknown>;
    const settings = this.#settings;
    const caller = this.#callerIn(context);
    try {
      if (caller.isAsync) adapt(source, caller);
      else checkInput(source, caller);
      const output = this.#kind.wrap(source, { caller, settings, lazy: rules && deferRules(rules, context) });
      payload.value =
        context.direction === "backward" && isIterable(output) ? sendable(output, source, caller) : output;
      return payload;
    } catch (error) {
      if (!isIterationError(error)) throw error;
      return refuse(payload, refusalIssue(error, caller, source));
    }
  }
}

/** An encoded lazy source is on its way to being sent, so its JSON is a pass. A caller's own object is not changed. */
function sendable(output: Iterable<unknown>, input: unknown, caller: Caller): Iterable<unknown> {
  if (output instanceof Passes) return output;
  if (output === input) return createReiterable(() => output, caller);
  defineHidden(output, { toJSON: () => collectForJson(output, caller) });
  return output;
}

function refuse(payload: Payload, issue: RawIssue): Payload {
  payload.issues.push(issue);
  // A refused string would otherwise be counted by `min` and `max`.
  payload.value = z.NEVER;
  return payload;
}
