import type { Files } from "../files/find-files.js";
import { shown } from "../paths.js";

const MOST_EXAMPLES = 3;

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

function examples(names: readonly string[], most = MOST_EXAMPLES): string {
  const rest = names.length > most ? `, and ${names.length - most} more` : "";
  return `(${names.slice(0, most).join(", ")}${rest})`;
}

/** The lines about the files that a search found and `check` does not read. */
export function skippedLines({ minified, component }: Files): string[] {
  const skipped = [
    ["minified file", minified, "Name one to have it checked."],
    ["component", component, "Only the ESLint plugin reads Vue and Svelte files."],
  ] as const;
  return skipped
    .filter(([, files]) => files.length > 0)
    .map(
      ([noun, files, advice]) =>
        `Skipped ${counted(files.length, noun)} ${examples(files.map(shown))}. ${advice}`,
    );
}

/** What a run has seen and has not, which decides its last lines and its exit code. */
export class Tally {
  checkedFiles = 0;
  reports = 0;
  unparsedFiles = 0;
  /** Files on which a rule threw, or that a child did not live to check. */
  failedFiles = 0;
  readonly filesWithoutNodeTypes: Set<string> = new Set();
  readonly unresolvedImports: Set<string> = new Set();
  readonly configFaults: Set<string> = new Set();

  get doneFiles(): number {
    return this.checkedFiles + this.unparsedFiles + this.failedFiles;
  }

  get exitCode(): number {
    if (this.failedFiles > 0 || this.checkedFiles === 0) return 2;
    return this.reports > 0 ? 1 : 0;
  }

  /** One line on why the rules had fewer types than they could have, if they had. */
  sawLessLines(): string[] {
    const [imports, configs] = [[...this.unresolvedImports], [...this.configFaults]];
    const reasons = [
      this.filesWithoutNodeTypes.size > 0 &&
        `no @types/node for ${counted(this.filesWithoutNodeTypes.size, "file")}`,
      imports.length > 0 &&
        `could not resolve the types of ${counted(imports.length, "import")} ${examples(imports)}`,
      configs.length > 0 &&
        `default options in place of ${counted(configs.length, "tsconfig")} ${examples(configs, 1)}`,
    ].filter((reason) => reason !== false);
    return reasons.length > 0 ? [`Saw less than it could: ${reasons.join("; ")}.`] : [];
  }

  lastLine(): string {
    const parts = [`${counted(this.checkedFiles, "file")} checked`, counted(this.reports, "report")];
    if (this.unparsedFiles > 0) parts.push(`${counted(this.unparsedFiles, "file")} not parsed`);
    if (this.failedFiles > 0) parts.push(`${counted(this.failedFiles, "file")} not checked`);
    return `reiterable check: ${parts.join(", ")}.`;
  }
}
