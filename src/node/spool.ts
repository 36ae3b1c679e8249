import { tmpdir } from "node:os";
import { resolve } from "node:path";
import { ASYNC, reiterableOf } from "../contracts/guarded/twins.js";
import { withClose, type AsyncReplay } from "../passes/replay.js";
import { AsyncSource } from "../protocol/async-source.js";
import { BufferLimitError } from "../protocol/errors/buffer-limit-error.js";
import { validationError } from "../protocol/errors/validation-error.js";
import { ignore } from "../protocol/ignore.js";
import type { AsyncInput } from "../protocol/open.js";
import { checkCount, type LabelOptions } from "../protocol/options.js";
import { FrameLog } from "./frame-log.js";
import { toFrame, type Frame } from "./frame.js";
import { SpooledPass } from "./spooled-pass.js";

export interface SpoolOptions extends LabelOptions {
  /** How many bytes stay in memory before the rest goes to a file. Defaults to 16 MiB. */
  readonly memory?: number | undefined;
  /** The most bytes of items to hold in all before `BUFFER_LIMIT`. Defaults to 8 GiB; `Infinity` lifts it. */
  readonly maxBytes?: number | undefined;
  /** An existing directory for the file. Defaults to `os.tmpdir()`. */
  readonly directory?: string | undefined;
}

function frameOf(item: unknown, index: number, label: string | undefined): Frame {
  try {
    return toFrame(item);
  } catch (error) {
    // The cloner's message quotes the item, so it goes in the issue and not in the message.
    const issue = { message: error instanceof Error ? error.message : "could not be cloned", path: [index] };
    throw validationError("expected bytes, a string or a structured-cloneable value", [issue], label, index);
  }
}

/**
 * `replayAsync` for a source that is bigger than memory: past `memory` bytes, it goes to a private temporary
 * file. Every pass gets its own copy of each item, as it was when read. `close()` or `await using` closes the
 * source and frees the file, and every read after that throws `CONSUMED`.
 *
 * @example
 * ```ts
 * import { Readable } from "node:stream";
 * import { text } from "node:stream/consumers";
 * import { spool } from "reiterable/node";
 *
 * await using body = spool<string>(Readable.from(["big ", "report"]), { memory: 0 });
 * console.log(await text(body), await text(body)); // => big report big report
 * ```
 */
export function spool<T>(source: AsyncInput<T>, options: SpoolOptions = {}): AsyncReplay<T> {
  const { label, memory = 16 * 1024 ** 2, maxBytes = 8 * 1024 ** 3, directory = tmpdir() } = options;
  checkCount("maxBytes", maxBytes);
  const log = new FrameLog(checkCount("memory", memory), resolve(directory));
  const held = new AsyncSource<T>(source, { label });

  let total = 0;
  held.sink = {
    accept(item, index) {
      if (log.closed) return;
      const frame = frameOf(item, index, label);
      // An empty item counts as one byte, so that an endless run of them is stopped too.
      total += frame.length || 1;
      if (total > maxBytes) throw new BufferLimitError(maxBytes, label, "maxBytes");
      return log.append(frame);
    },
  };

  let closing: Promise<void> | undefined;
  async function close(): Promise<void> {
    const freed = log.close();
    // The file is freed even if the source fails to close, or takes long to.
    freed.catch(ignore);
    await held.close().finally(() => freed);
  }
  const passes = reiterableOf(ASYNC, () => new SpooledPass(held, log));
  return withClose(ASYNC, passes, () => (closing ??= close())) as AsyncReplay<T>;
}
