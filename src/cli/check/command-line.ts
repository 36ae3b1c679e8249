import { parseArgs } from "node:util";
import { UsageError } from "../usage-error.js";

export const CHECK_HELP = `Usage: reiterable check [paths] [options]

Runs the recommended lint rules on the JavaScript and TypeScript in some files or folders, by default
the current one. It needs no config. It skips node_modules and what .gitignore lists.

Options:
  --no-types       use no type information: faster, but finds less
  --format NAME    print with an ESLint formatter, such as json
  -h, --help       show this help

The exit code is 0 without reports, 1 with reports, and 2 if the check could not be done.

Example:
  reiterable check src`;

export interface CheckRequest {
  readonly paths: readonly string[];
  readonly usesTypes: boolean;
  readonly format: string | undefined;
}

const options = {
  "no-types": { type: "boolean" },
  format: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

function parseFlags(args: string[]) {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw UsageError.fromParseArgs(error);
  }
}

/** @throws {UsageError} If a flag is wrong. */
export function parseCheckCommandLine(argv: string[]): CheckRequest | "help" | "version" {
  const { values, positionals } = parseFlags(argv);
  if (values.help) return "help";
  if (values.version) return "version";

  const paths = positionals.slice(1);
  if (paths.includes("")) throw new UsageError("A path to check cannot be empty.");
  if (values.format === "") throw new UsageError('--format needs a name, such as "json".');
  return { paths: paths.length > 0 ? paths : ["."], usesTypes: !values["no-types"], format: values.format };
}
