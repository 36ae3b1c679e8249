// What makes a wrapper behave as a value: when it is logged, put in a framework's state or handed to a client.
import type { Caller } from "../errors/caller.js";
import type { Usage } from "../errors/consumed-error.js";
import { notTextError } from "../errors/misuse.js";

/** All that logging shows. It has no item in it. */
export interface Description {
  readonly caller: Caller;
  readonly usage?: Usage | undefined;
}

export interface Described {
  describe(): Description;
}

type Members = Record<PropertyKey, unknown>;

/** Defines members as a class does: not enumerable. */
export function defineHidden(target: object, members: Members): void {
  for (const key of Reflect.ownKeys(members)) {
    Object.defineProperty(target, key, { value: members[key], writable: true, configurable: true });
  }
}

/** Lets methods work when they are taken off the object, or called through a proxy. */
export function bindMethods<Key extends PropertyKey>(
  target: Record<NoInfer<Key>, (...args: never[]) => unknown>,
  ...keys: Key[]
): void {
  for (const key of keys) defineHidden(target, { [key]: target[key].bind(target) });
}

/** The symbol behind `using`, or the stand-in that compilers use where the runtime lacks it. */
export function disposeKey(name: "dispose" | "asyncDispose"): symbol {
  return Symbol[name] ?? Symbol.for(`Symbol.${name}`);
}

/**
 * A class to extend, which inherits from `parent` and has `members`. They are not written in a class body, because
 * a bundler keeps a class with computed keys even when nothing uses it.
 */
export function baseClass<Class>(tag: string, parent: object, members: Members): Class {
  class Wrapper {}
  Object.setPrototypeOf(Wrapper.prototype, parent);
  defineHidden(Wrapper.prototype, {
    // Vue does not put a proxy around a tagged object, and a proxy could not reach the private fields.
    [Symbol.toStringTag]: tag,
    [Symbol.for("nodejs.util.inspect.custom")]: inspect,
    ...members,
  });
  // The caller's type lists the members that were just defined.
  return Wrapper as Class;
}

function inspect(this: Described): string {
  const { caller, usage } = this.describe();
  const facts = caller.label === undefined ? [] : [`label: ${JSON.stringify(caller.label)}`];
  const state = usage?.state === "in-use" ? "open" : usage?.state;
  facts.push(usage ? `state: "${state}", itemsRead: ${usage.itemsRead}` : 'state: "ready"');
  return `${caller.name}() { ${facts.join(", ")} }`;
}

/**
 * Without these, axios would upload `{}` and node-fetch "[object Object]", and both would report success. A client
 * turns the body itself into JSON, which has the key "". Under any other key or none, it is being logged.
 */
export function refusalsOfText(): Members {
  function toString(this: Described): never {
    throw notTextError(this.describe().caller);
  }
  function toJSON(this: Described, key?: string): string {
    return key === "" ? toString.call(this) : inspect.call(this);
  }
  return { toString, toJSON };
}
