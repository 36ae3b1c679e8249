// Checks a lazy source as it is read, with the options and the direction of the parse that wrapped it.
import * as z from "zod/v4";
import { asyncNameOf, nameOf, type Caller } from "../../errors/caller.js";
import type { ValidationError } from "../../errors/validation-error.js";
import type { AsyncCheck, Check } from "../../iteration/checked.js";
import type { Context, Parsed, Payload, RawIssue, Schema } from "../internals.js";
import { finalize, invalidError } from "../messages/invalid.js";
import { scopeOf, type ScopedContext } from "../scope.js";
import { refusePromise, throwExplained } from "../sync-parse.js";
import type { Bounds } from "./bounds.js";

/** What a schema asks of the items of a source. */
export interface Rules {
  /** The iterable schema itself. */
  readonly schema: Schema;
  readonly item: Schema;
  readonly bounds: Bounds;
}

/** Rules, with what they need of a parse that is over by the time that they apply. */
export interface LazyRules extends Rules {
  readonly options: ScopedContext;
}

export function deferRules(rules: Rules, context: Context): LazyRules {
  return { ...rules, options: { ...freshContext(context, false), reiterableScope: scopeOf(context) } };
}

/**
 * Each item gets a context of its own. zod remembers in a context the objects that it has parsed, and a source may
 * yield one again with new contents. The fields are listed because a spread takes longer than the rest of a check.
 */
function freshContext(options: ScopedContext, async: boolean): ScopedContext {
  const { error, reportInput, jitless, direction, skipChecks, reiterableScope } = options;
  return { async, error, reportInput, jitless, direction, skipChecks, reiterableScope };
}

abstract class LazyCheck {
  protected readonly caller: Caller;
  private readonly rules: LazyRules;
  /** Looked up once, because finding a property on a zod schema takes as long as checking a number. */
  private readonly itemInternals: Schema["_zod"];
  private readonly max: number;
  private readonly options: ScopedContext;

  constructor(rules: LazyRules, caller: Caller) {
    this.caller = caller;
    this.rules = rules;
    this.itemInternals = rules.item._zod;
    this.max = rules.bounds.max;
    this.options = rules.options;
  }

  end(count: number): void {
    if (count < this.rules.bounds.min) throw this.countError(count);
  }

  protected run(value: unknown, index: number, isAsync: boolean): Parsed {
    if (index >= this.max) throw this.countError(index + 1);
    return this.itemInternals.run({ value, issues: [] }, freshContext(this.options, isAsync));
  }

  protected accept(parsed: Payload, index: number): Payload {
    if (parsed.issues.length === 0) return parsed;
    throw this.error(z.core.util.prefixIssues(index, parsed.issues));
  }

  private countError(count: number): ValidationError {
    return this.error(this.rules.bounds.issuesFor(count));
  }

  private error(issues: readonly RawIssue[]): ValidationError {
    return invalidError(this.rules.schema, finalize(issues, this.options), this.caller);
  }
}

export class SyncLazyCheck extends LazyCheck implements Check<unknown, unknown> {
  item(value: unknown, index: number): unknown {
    let parsed;
    try {
      parsed = refusePromise(this.run(value, index, false));
    } catch (error) {
      const problem = "has an async item schema, which a sync read cannot wait for";
      throwExplained(error, `${nameOf(this.caller)} ${problem}. Use ${asyncNameOf(this.caller)}() instead.`);
    }
    return this.accept(parsed, index).value;
  }
}

export class AsyncLazyCheck extends LazyCheck implements AsyncCheck<unknown, unknown> {
  item(value: unknown, index: number): Parsed {
    const parsed = this.run(value, index, true);
    if (parsed instanceof Promise) return parsed.then((settled) => this.accept(settled, index));
    return this.accept(parsed, index);
  }
}
