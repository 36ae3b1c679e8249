/** An error's message, for the end of a sentence. Of a system's error, it leaves out the code and the path. */
export function reasonOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message.replace(/\s+/g, " ");
}
