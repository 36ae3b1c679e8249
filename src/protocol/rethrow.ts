/** Throws what a pull was refused with, if it was. */
export function rethrow(refusal?: unknown): void {
  if (refusal) throw refusal as Error;
}
