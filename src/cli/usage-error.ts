/** The command cannot do what it was asked. Its message is printed without a stack, and the exit code is 2. */
export class UsageError extends Error {}
