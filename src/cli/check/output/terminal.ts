const ERASE_LINE = "\r\x1b[K";

/** Prints lines. On a terminal it also keeps one line of progress under them. */
export class Terminal {
  readonly #showsProgress = process.stderr.isTTY && process.env.TERM !== "dumb";
  readonly #hasFormatter: boolean;

  /** With a formatter, standard output is left to that, so that a program can read it. */
  constructor(hasFormatter: boolean) {
    this.#hasFormatter = hasFormatter;
  }

  /** The line lasts until the next is printed. It is cut to fit, because a wrapped line cannot be erased. */
  progress(text: string): void {
    if (this.#showsProgress)
      process.stderr.write(ERASE_LINE + text.slice(0, (process.stderr.columns || 80) - 1));
  }

  output(text: string): void {
    this.progress("");
    console.log(text);
  }

  note(text: string): void {
    if (this.#hasFormatter) this.error(text);
    else this.output(text);
  }

  error(text: string): void {
    this.progress("");
    console.error(text);
  }
}
