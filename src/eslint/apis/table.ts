/** One row of a table: each of `names`, with the same value. */
export function row<const Value>(names: readonly string[], value: Value): [string, Value][] {
  return names.map((name) => [name, value]);
}

/** A long list of names, written in groups of like ones. */
export function setOf(...groups: (readonly string[])[]): ReadonlySet<string> {
  return new Set(groups.flat());
}
