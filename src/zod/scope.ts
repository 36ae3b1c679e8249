let current: string | undefined;

/**
 * Runs a parse with `label` as the name of what is being parsed. zod passes no context to a transform, and
 * this is how a schema at any depth learns which argument it guards.
 */
export function withScope<R>(label: string, parse: () => R): R {
  const outer = current;
  current = label;
  try {
    return parse();
  } finally {
    current = outer;
  }
}

export function scopedLabel(own: string | undefined): string | undefined {
  return current !== undefined && own !== undefined ? `${current} (${own})` : (current ?? own);
}
