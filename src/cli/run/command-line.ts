import { parseArgs } from "node:util";
import { UsageError } from "../usage-error.js";

export const HELP = `Usage: reiterable run [options] -- <command> [arguments]

Runs a command, and reports each second pass over a generator, an iterator, a stream or a body
in the Node processes that it starts.

Options:
  --throw              throw a ConsumedError at the second pass
  --ignore TEXT        drop findings whose second place contains TEXT; may be repeated
  --strict             exit with 2 if no process was watched, or one is known not to have been
  --baseline FILE      count the findings that FILE lists, but do not print them or fail on them
  --update-baseline    write this run's findings to that FILE
  -h, --help           show this help
  -v, --version        show the version

Put "// reiterable-ignore" on or just above the line of a second pass that is meant.

The exit code is the command's own if it failed, 1 if it passed with findings, and 2 for wrong usage,
a baseline that cannot be read, or --strict.

Examples:
  reiterable run -- npm test
  reiterable run --strict --baseline reiterable-baseline.json -- npm test`;

export interface RunRequest {
  command: string;
  args: string[];
  shouldThrow: boolean;
  ignoredTexts: string[];
  isStrict: boolean;
  baselineFile: string | undefined;
  shouldUpdateBaseline: boolean;
}

const options = {
  throw: { type: "boolean" },
  ignore: { type: "string", multiple: true },
  strict: { type: "boolean" },
  baseline: { type: "string" },
  "update-baseline": { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

/** The user's command starts after `--`, or else at the first word after `run`. Nothing in it is parsed. */
function split(argv: string[]): [own: string[], command: string[]] {
  const { tokens } = parseArgs({ args: argv, options, strict: false, tokens: true });
  let words = 0;
  for (const { kind, index } of tokens) {
    if (kind === "option-terminator") return [argv.slice(0, index), argv.slice(index + 1)];
    if (kind === "positional" && ++words === 2) return [argv.slice(0, index), argv.slice(index)];
  }
  return [argv, []];
}

function parseOwn(args: string[]) {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    // Node's first sentence names the option. The rest is advice that does not fit this command.
    throw new UsageError(error instanceof Error ? error.message.replace(/\.\s[^]*|$/, ".") : String(error));
  }
}

/** @throws {UsageError} If a flag is wrong or the command is missing. */
export function parseCommandLine(argv: string[]): RunRequest | "help" | "version" {
  const [own, [command, ...args]] = split(argv);
  const { values, positionals } = parseOwn(own);
  if (values.help) return "help";
  if (values.version) return "version";

  const example = 'as in "reiterable run -- npm test"';
  const [verb] = positionals;
  if (verb === undefined) throw new UsageError(`Missing the command "run" or "check", ${example}.`);
  if (verb !== "run")
    throw new UsageError(`Unknown command "${verb}". The commands are "run" and "check", ${example}.`);
  if (!command) throw new UsageError(`Missing the command to run, ${example}.`);

  const ignoredTexts = values.ignore ?? [];
  if (ignoredTexts.includes("")) throw new UsageError("--ignore needs a text that is not empty.");
  const { baseline: baselineFile, "update-baseline": shouldUpdateBaseline = false } = values;
  if (baselineFile === "") throw new UsageError("--baseline needs the name of a file.");
  if (shouldUpdateBaseline && baselineFile === undefined)
    throw new UsageError("--update-baseline needs --baseline FILE, to know which file to write.");
  const { throw: shouldThrow = false, strict: isStrict = false } = values;
  return { command, args, shouldThrow, ignoredTexts, isStrict, baselineFile, shouldUpdateBaseline };
}
