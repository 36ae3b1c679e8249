import type { Linter } from "eslint";
import { UsageError } from "../usage-error.js";
import type { ChildMessage } from "./child/index.js";
import type { CheckRequest } from "./command-line.js";
import { findFiles } from "./files/find-files.js";
import { eslintFormat, type Format, lineFormat, placeOf } from "./output/formats.js";
import { counted, skippedLines, Tally } from "./output/tally.js";
import { Terminal } from "./output/terminal.js";
import { shown } from "./paths.js";
import { type Batch, planWithoutTypes, planWithTypes } from "./projects/plan.js";
import { runChild } from "./run-child.js";
import { findTools, loadTypeScript, type Tools } from "./tools.js";

interface Run {
  readonly tools: Tools;
  readonly terminal: Terminal;
  readonly format: Format;
  readonly tally: Tally;
  readonly fileCount: number;
}

function recordLinted({ terminal, format, tally }: Run, file: string, messages: Linter.LintMessage[]): void {
  format.add(file, messages);
  tally.reports += messages.filter(({ ruleId }) => ruleId !== null).length;
  const parseError = messages.find(({ ruleId }) => ruleId === null);
  if (parseError) {
    tally.unparsedFiles++;
    terminal.note(
      `Could not parse ${placeOf(file, parseError)}: ${parseError.message.replace(/^Parsing error: /, "")}`,
    );
  } else {
    tally.checkedFiles++;
  }
}

/** A formatter is told too, so that what it prints does not look clean. */
function recordFailed({ format, tally }: Run, file: string, reason: string): void {
  tally.failedFiles++;
  format.add(file, [
    { ruleId: null, fatal: true, severity: 2, line: 0, column: 0, message: `Not checked. ${reason}` },
  ]);
}

function record(run: Run, batch: Batch, message: ChildMessage): void {
  const { terminal, tally } = run;
  if (message.kind === "linted") {
    recordLinted(run, message.file, message.messages);
  } else if (message.kind === "failed") {
    recordFailed(run, message.file, message.reason);
    terminal.error(`Could not check ${shown(message.file)}: ${message.reason}`);
  } else if (message.kind === "loaded" && message.missingTypes) {
    if (message.missingTypes.lacksNodeTypes)
      for (const file of batch.files) tally.filesWithoutNodeTypes.add(file);
    for (const name of message.missingTypes.imports) tally.unresolvedImports.add(name);
  }
}

async function checkBatch(run: Run, batch: Batch): Promise<void> {
  const { tools, terminal, tally, fileCount } = run;
  const showProgress = () =>
    terminal.progress(`${tally.doneFiles}/${fileCount} files, checking ${batch.name}`);
  if (batch.configFault) tally.configFaults.add(batch.configFault);

  const doneBefore = tally.doneFiles;
  let isFull = false;
  showProgress();
  const end = await runChild({ tools, batch }, (message) => {
    isFull = message.kind === "full";
    record(run, batch, message);
    showProgress();
  });

  // A child is judged by the files that it answered for, and not by its exit code.
  const left = batch.files.slice(tally.doneFiles - doneBefore);
  if (left[0] === undefined) return;
  if (isFull) return checkBatch(run, { ...batch, files: left });
  const reason = `The process for ${batch.name} ${end}`;
  for (const file of left) recordFailed(run, file, reason);
  terminal.error(
    `${reason}\n  It left ${counted(left.length, "file")} unchecked, starting with ${shown(left[0])}.`,
  );
}

/**
 * Runs the recommended rules, one project at a time, and sets the exit code.
 *
 * @throws {UsageError} If there is no file, a tool is missing or the format is unknown.
 */
export async function check({ paths, usesTypes, format: formatName }: CheckRequest): Promise<void> {
  const files = findFiles(paths);
  if (files.source.length === 0) {
    const reason = `Found no JavaScript or TypeScript file to check in ${paths.map((path) => `"${path}"`).join(", ")}, outside node_modules and what .gitignore lists.`;
    throw new UsageError([reason, ...skippedLines(files)].join("\n"));
  }

  const tools = findTools(paths);
  const terminal = new Terminal(formatName !== undefined);
  const format =
    formatName === undefined ? lineFormat(terminal) : await eslintFormat(terminal, tools, formatName);
  const tally = new Tally();
  const run = { tools, terminal, format, tally, fileCount: files.source.length };

  terminal.progress(`Finding the projects of ${counted(run.fileCount, "file")}`);
  const batches = usesTypes ? planWithTypes(loadTypeScript(tools), files) : planWithoutTypes(files);
  for (const batch of batches) await checkBatch(run, batch);

  await format.finish();
  for (const line of [...skippedLines(files), ...tally.sawLessLines(), tally.lastLine()]) terminal.note(line);
  process.exitCode = tally.exitCode;
}
