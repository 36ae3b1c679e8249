// The re-iterables that wrappers return. Each pass over one is a guarded one-shot.
import { bufferLimitError } from "../errors/buffer-limit-error.js";
import type { Caller } from "../errors/caller.js";
import type { AsyncGuarded, Guarded } from "../types/guarded.js";
import type { AsyncReiterable, BrandedReiterable } from "../types/reiterable.js";
import { DEFAULT_LIMIT } from "./limits.js";
import { baseClass, bindMethods, refusalsOfText, type Described, type Description } from "./wrapper-base.js";

type Base = new () => { readonly "~passes": "many" };

function createBase(isAsync: boolean): Base {
  const members = { "~passes": "many", ...(isAsync && refusalsOfText()) };
  return baseClass(isAsync ? "AsyncReiterable" : "Reiterable", Object.prototype, members);
}

const ReiterableBase: Base = /* @__PURE__ */ createBase(false);
const AsyncReiterableBase: Base = /* @__PURE__ */ createBase(true);

/**
 * Makes the iterator method an own, enumerable property, which `Object.keys` leaves out as it is a symbol. A spread
 * copy then has it, and two re-iterables differ. The brand is not copied, so the method has one too.
 */
function defineStart<Key extends symbol>(passes: Record<NoInfer<Key>, () => unknown>, key: Key): void {
  passes[key] = Object.assign(passes[key].bind(passes), { "~passes": "many" });
}

/** Reads one pass into an array, for `JSON.stringify`. */
export function collectForJson<T>(source: Iterable<T>, caller: Caller): T[] {
  const items: T[] = [];
  for (const item of source) {
    if (items.push(item) > DEFAULT_LIMIT) throw bufferLimitError("json", "limit", DEFAULT_LIMIT, caller);
  }
  return items;
}

export class Passes<T> extends ReiterableBase implements BrandedReiterable<T>, Described {
  readonly #description: Description;
  readonly #startPass: () => Guarded<T>;

  constructor(description: Description, startPass: () => Guarded<T>) {
    super();
    this.#description = description;
    this.#startPass = startPass;
    defineStart(this, Symbol.iterator);
    bindMethods(this, "describe");
  }

  [Symbol.iterator](): Guarded<T> {
    return this.#startPass();
  }

  describe(): Description {
    return this.#description;
  }

  /** Makes `JSON.stringify` a pass. */
  toJSON(): T[] {
    return collectForJson(this, this.describe().caller);
  }
}

export class AsyncPasses<T> extends AsyncReiterableBase implements AsyncReiterable<T>, Described {
  readonly #description: Description;
  readonly #startPass: () => AsyncGuarded<T>;

  constructor(description: Description, startPass: () => AsyncGuarded<T>) {
    super();
    this.#description = description;
    this.#startPass = startPass;
    defineStart(this, Symbol.asyncIterator);
    bindMethods(this, "describe");
  }

  [Symbol.asyncIterator](): AsyncGuarded<T> {
    return this.#startPass();
  }

  describe(): Description {
    return this.#description;
  }
}
