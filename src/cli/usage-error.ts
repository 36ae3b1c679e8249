/** The command cannot do what it was asked. Its message is printed without a stack, and the exit code is 2. */
export class UsageError extends Error {
  /** Node's first sentence names the option. The rest is advice that does not fit this command. */
  static fromParseArgs(error: unknown): UsageError {
    return new UsageError(error instanceof Error ? error.message.replace(/\.\s[^]*|$/, ".") : String(error));
  }
}
