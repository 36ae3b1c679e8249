import { tmpdir } from "node:os";
import { resolve } from "node:path";
import { bufferLimitError } from "../errors/buffer-limit-error.js";
import { asyncCaller, type Caller } from "../errors/caller.js";
import { checkCount } from "../errors/misuse.js";
import { validationError } from "../errors/validation-error.js";
import { ignore } from "../ignore.js";
import { AsyncSource } from "../sources/async-source.js";
import type { AsyncInput } from "../types/input.js";
import type { AsyncOptions } from "../types/options.js";
import { ClosablePasses, closerOfCache, type AsyncReplay } from "../wrappers/replay.js";
import { FrameLog } from "./frame-log.js";
import { toFrame, type Frame } from "./frame.js";
import { SpooledPass } from "./spooled-pass.js";

export interface SpoolOptions extends AsyncOptions {
  /** How many bytes stay in memory before the rest goes to a file. Defaults to 16 MiB. */
  readonly memory?: number | undefined;
  /** The most bytes of items to hold in all before `BUFFER_LIMIT`. Defaults to 8 GiB; `Infinity` lifts it. */
  readonly maxBytes?: number | undefined;
  /** An existing directory for the file. Defaults to `os.tmpdir()`. */
  readonly directory?: string | undefined;
}

function frameOf(item: unknown, index: number, caller: Caller): Frame {
  try {
    return toFrame(item);
  } catch (error) {
    // The cloner's message quotes the item, so it goes in the issue and not in the message.
    const issue = { message: error instanceof Error ? error.message : "could not be cloned", path: [index] };
    throw validationError("expected bytes, a string or a structured-cloneable value", [issue], caller, index);
  }
}

class Spool<T> extends ClosablePasses<T> {
  constructor(input: AsyncInput<T>, options: SpoolOptions = {}) {
    const caller = asyncCaller("spool", options);
    const { memory = 16 * 1024 ** 2, maxBytes = 8 * 1024 ** 3, directory = tmpdir() } = options;
    checkCount(caller, "maxBytes", maxBytes);
    const log = new FrameLog(checkCount(caller, "memory", memory), resolve(directory));
    const source = AsyncSource.of<T>(input, caller, options);

    let total = 0;
    function store(item: T): void | Promise<void> {
      const frame = frameOf(item, source.usage.itemsRead - 1, caller);
      // An empty item counts as one byte, so that an endless run of them is stopped too.
      total += frame.length || 1;
      if (total > maxBytes) throw bufferLimitError("spool", "maxBytes", maxBytes, caller);
      return log.append(frame);
    }

    const { lifecycle, readers } = source;
    const closeSource = closerOfCache(source);
    let freed: Promise<void> | undefined;
    /** The log goes once the pending calls have been answered, even if the source fails to close, or takes long to. */
    function free(): void {
      log.takesCalls = false;
      freed ??= lifecycle.until(() => readers.isEmpty).then(() => log.close());
      void freed.catch(ignore).then(() => lifecycle.review());
    }
    async function close(): Promise<void> {
      free();
      await closeSource().catch(async (error: unknown) => {
        if (lifecycle.state !== "aborted") await freed;
        throw error;
      });
      await freed;
    }
    lifecycle.resource = { isHeld: () => log.hasFile, free };
    super(source, () => new SpooledPass(source, log, store), close);
  }
}

/**
 * `replayAsync` for a source that is bigger than memory: past `memory` bytes, it goes to a private temporary
 * file. Every pass gets its own copy of each item, as it was when read. `close()` or `await using` closes the
 * source and frees the file, and every read after that throws `CONSUMED`.
 *
 * @param source - A stream, or a sync or async iterable or iterator, of bytes, strings or cloneable values.
 * @param options - `label`, `memory`, `maxBytes`, `directory`, `signal` and `closeTimeout`.
 * @throws `NOT_ITERABLE` if `source` cannot be read, and `CONSUMED` if it is known to be spent.
 * @throws `RangeError` if an option is out of range.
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
export function spool<T>(source: AsyncInput<T>, options?: SpoolOptions): AsyncReplay<T> {
  return new Spool<T>(source, options);
}
