/** What tells one finding from another. The first place is missing if it is not known. */
export interface Places {
  first: string | undefined;
  second: string;
}

export class SeenPlaces {
  private readonly firstsBySecond: Map<string, Set<string | undefined>> = new Map();

  /** Returns whether the pair is new. A first place that is not known may be any other. */
  add({ first, second }: Places): boolean {
    const firsts = this.firstsBySecond.get(second);
    if (firsts && (first === undefined || firsts.has(first) || firsts.has(undefined))) return false;
    this.firstsBySecond.set(second, (firsts ?? new Set<string | undefined>()).add(first));
    return true;
  }
}
