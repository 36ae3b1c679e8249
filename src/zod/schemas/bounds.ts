// `min` and `max` are zod's own length checks, so they get its wording, its JSON Schema and its rules for aborting.
import type * as z from "zod/v4";
import type { Check, Payload, RawIssue } from "../internals.js";
import { isCollection, itemsBehind, toArray } from "./collections.js";

type LengthCheck = z.core.$ZodCheckMinLength | z.core.$ZodCheckMaxLength | z.core.$ZodCheckLengthEquals;

const adapted = /* @__PURE__ */ new WeakSet<Check>();

function isLengthCheck(check: Check): check is LengthCheck {
  return ["min_length", "max_length", "length_equals"].includes(check._zod.def.check);
}

function itemsOf(value: unknown): Iterable<unknown> | undefined {
  return isCollection(value) ? value : itemsBehind(value);
}

/** Makes a length check count the items of any collection, and leave a lazy source alone. */
export function countingItems(check: Check): Check {
  if (!isLengthCheck(check) || adapted.has(check)) return check;
  const when = ({ value }: Payload): boolean => itemsOf(value) !== undefined;
  const internals = {
    ...check._zod,
    def: { ...check._zod.def, when },
    // The first releases of zod 3.25 look for it here.
    when,
    check: ({ value, issues }: Payload) => check._zod.check({ value: toArray(itemsOf(value) ?? []), issues }),
  };
  const counting = { _zod: internals };
  adapted.add(counting);
  return counting;
}

/** The length checks of a schema, as the counts that a lazy source is held to. */
export class Bounds {
  readonly min: number = 0;
  readonly max: number = Infinity;
  readonly #checks: LengthCheck[];

  constructor(checks: readonly Check[]) {
    this.#checks = checks.filter(isLengthCheck);
    for (const check of this.#checks) {
      const { def } = check._zod;
      if (def.check !== "max_length")
        this.min = Math.max(this.min, "minimum" in def ? def.minimum : def.length);
      if (def.check !== "min_length")
        this.max = Math.min(this.max, "maximum" in def ? def.maximum : def.length);
    }
  }

  get isOpen(): boolean {
    return this.min === 0 && this.max === Infinity;
  }

  /** The issues that an array of `count` items would get. */
  issuesFor(count: number): RawIssue[] {
    // Setting only the last item keeps a long array from taking memory.
    const value: undefined[] = [];
    if (count > 0) value[count - 1] = undefined;
    const payload = { value, issues: [] };
    for (const check of this.#checks) void check._zod.check(payload);
    // The items are gone, so there is no input to report.
    return payload.issues.map((issue: RawIssue) => Object.assign(issue, { input: undefined }));
  }
}
