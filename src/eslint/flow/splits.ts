import type { Machine } from "../machine/machine.js";
import { pathOf } from "../syntax/keys.js";
import { isTracked } from "../values/cells.js";
import { assumeNoBody } from "../values/messages.js";
import { type Place, propertySlot } from "../values/properties.js";
import type { State } from "../values/state.js";
import { type Cell, type Ref, type Value, only } from "../values/value.js";
import { okAround, okGiven, showsNoBody } from "./message-facts.js";

/** What an alternative becomes if a test on it has the given outcome; `undefined` if it cannot have. */
type Refine = (ref: Ref, outcome: boolean) => Ref | undefined;

/** The states in which a test passes and fails, and the tested value in each. */
export type Split = [yes: State, no: State, ifNo: Value, ifYes: Value];

function split(m: Machine, { value, slot }: Place, refine: Refine): Split {
  const side = (outcome: boolean): [State, Value] => {
    const refs = value.flatMap((ref) => refine(ref, outcome) ?? []);
    const state = m.state.fork();
    if (value.length === 0) return [state, refs];
    if (refs.length === 0) {
      m.flow.count("skippedBranches");
      // What an earlier test showed may have changed unseen, so only a known value rules a branch out.
      const isKnown = value.every((ref) => ref.cell.constant ?? ref.cell.atLeast ?? isObject(ref));
      if (isKnown || m.context.isRetesting) state.dead = true;
    } else if (slot) {
      state.learn(slot, refs);
    }
    // In `let all = null; if (x) all = read(xs); if (!all) …`, the test asks whether the read happened.
    const certain = refs.filter(({ cell }) => cell.constant);
    const decisive = certain.length > 0 ? certain : refs;
    state.forget((pass) => decisive.every(({ exempt }) => exempt?.has(pass)));
    return [learnFromPart(m, state, refs), refs];
  };
  const [yes, ifYes] = side(true);
  const [no, ifNo] = side(false);
  return [yes, no, ifNo, ifYes];
}

function isObject({ cell }: Ref): boolean {
  return Boolean(cell.literal ?? cell.lazy ?? cell.code ?? cell.instanceOf);
}

export function splitOnTruth(m: Machine, place: Place): Split {
  return split(m, place, (ref, truthy) => {
    const exact = ref.cell.constant ?? ref.is;
    const known = exact ? Boolean(exact.value) : isObject(ref) || (ref.cell.atLeast ?? 0) > 0 || ref.truthy;
    if (known === !truthy) return undefined;
    // Where a source is falsy there is no source.
    return { ...ref, truthy, many: ref.many || (!truthy && isTracked(ref)) };
  });
}

export function splitOnConstant(m: Machine, place: Place, value: unknown): Split {
  return split(m, place, (ref, equal) => {
    const exact = ref.cell.constant ?? ref.is;
    if (exact) return (exact.value === value) === equal ? { ...ref, is: exact } : undefined;
    if (!equal) return { ...ref, isNot: [...(ref.isNot ?? []), value] };
    const isBelow = typeof value === "number" && value < (ref.cell.atLeast ?? -Infinity);
    const differs = isBelow || isObject(ref) || ref.isNot?.includes(value) || ref.truthy === !value;
    return differs ? undefined : { ...ref, is: { value }, many: true };
  });
}

export function splitOnNothing(m: Machine, place: Place): Split {
  return splitOnConstant(m, place, undefined);
}

/** Keeps the outcome of a comparison as a hidden property, so that the same test later agrees with it. */
export function splitOnRelation(m: Machine, left: Value, relation: string, right: Value): Split {
  const [a, b] = [only(left), only(right)];
  const slot = a && b && propertySlot(m, a, `${relation} ${b.id}`, undefined);
  return splitOnTruth(m, { value: slot ? m.state.get(slot) : [], slot });
}

export function splitOnEquality(m: Machine, place: Place, other: Value): Split {
  const cell = only(other);
  if (cell?.constant) return splitOnConstant(m, place, cell.constant.value);
  // `Mode.List` and `MODE_SET` differ, whatever they hold, so each stands for a constant of its own.
  const isNamed =
    cell?.node && /^[A-Z]/.test(pathOf(cell.node) ?? "") && !place.value.some((ref) => ref.cell.constant);
  return isNamed ? splitOnConstant(m, place, cell) : splitOnRelation(m, place.value, "===", other);
}

export function splitOnOrder(m: Machine, left: Value, relation: "<" | "<=", right: Value): [State, State] {
  const [below, above] = splitOnBound(m, left, relation, right);
  const [part, bound] = [only(left)?.part, only(right)?.constant?.value];
  if (part?.key !== "status" || typeof bound !== "number") return [below, above];
  const [okBelow, okAbove] = okAround(relation === "<" ? bound : bound + 1);
  return [assumeOk(m, below, part.of, okBelow), assumeOk(m, above, part.of, okAbove)];
}

function splitOnBound(m: Machine, left: Value, relation: "<" | "<=", right: Value): Split {
  const [a, b] = [only(left), only(right)?.constant?.value];
  const exact = a?.constant ?? (left.length === 1 ? left[0]?.is : undefined);
  const low = exact?.value ?? a?.atLeast;
  if (typeof low === "number" && typeof b === "number") {
    const holds = relation === "<" ? low < b : low <= b;
    if (exact || !holds) return split(m, { value: left }, (ref, is) => (is === holds ? ref : undefined));
  }
  return splitOnRelation(m, left, relation, right);
}

/** Records in `state` what follows from a message's property being one of `refs`. */
function learnFromPart(m: Machine, state: State, refs: Value): State {
  const part = only(refs)?.part;
  if (!part) return state;
  if (showsNoBody(part.key, refs)) assumeNoBody(m, state, part.of);
  return assumeOk(m, state, part.of, okGiven(part.key, refs));
}

function assumeOk(m: Machine, state: State, response: Cell, isOk: boolean | undefined): State {
  if (isOk === undefined) return state;
  const slot = propertySlot(m, response, "ok", undefined);
  const [yes, no] = m.flow.aside(state, () => splitOnTruth(m, { value: state.get(slot), slot }));
  return isOk ? yes : no;
}
