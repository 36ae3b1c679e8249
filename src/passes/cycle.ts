import { ASYNC, oneShotOf, SYNC, type Twin } from "../contracts/guarded/twins.js";
import { allowsPasses } from "../contracts/guards/classify.js";
import type { AsyncGuarded, Guarded } from "../contracts/types/guarded.js";
import type { AsyncInput, Input } from "../protocol/open.js";
import type { LimitOptions } from "../protocol/options.js";
import type { Found } from "../protocol/reader.js";
import { Relay } from "../protocol/relay.js";
import type { Source } from "../protocol/source.js";
import { classifyInput, createCheapest } from "./to-reiterable.js";

interface Cache {
  close(): unknown;
}

class Laps<T> extends Relay<T> {
  declare private readonly factory: () => Source<unknown>;
  /** The replay that was made for a one-shot source. One that the caller passed in is not ours to close. */
  declare private readonly cache: Cache | undefined;

  constructor(startLap: () => Source<unknown>, ownCache: Cache | undefined) {
    super(startLap());
    this.factory = startLap;
    this.cache = ownCache;
  }

  override close(): unknown {
    const closing = super.close();
    // A pass over a cache closes without effect or error, so it need not be waited for.
    return this.cache ? this.cache.close() : closing;
  }

  override poll(): Found {
    const { state, itemsRead } = this.source.usage;
    if (state === "exhausted" && itemsRead > 0) this.attach(this.factory());
    return super.poll();
  }
}

function createCycle(twin: Twin, value: unknown, options: LimitOptions = {}): object {
  const verdict = classifyInput(twin, value);
  const passes = createCheapest(twin, value, options, verdict);
  const startLap = (): Source<unknown> => new twin.Source(passes, { label: options.label });
  return oneShotOf(twin, new Laps(startLap, allowsPasses(verdict) ? undefined : (passes as Cache)));
}

/**
 * Endless laps over a source, as a guarded one-shot. Only a one-shot source is buffered. If the source is
 * empty, it ends at once.
 *
 * @example
 * ```ts
 * import { cycle } from "reiterable";
 *
 * const [a, b, c] = cycle(["odd", "even"]);
 * console.log(a, b, c); // => odd even odd
 * ```
 */
export function cycle<T>(source: Input<T>, options?: LimitOptions): Guarded<T> {
  return createCycle(SYNC, source, options) as Guarded<T>;
}

/**
 * {@link cycle} for async sources and streams. One that is not branded `"many"` is buffered.
 *
 * @example
 * ```ts
 * import { cycleAsync } from "reiterable";
 *
 * const hosts = cycleAsync(["primary"]);
 * console.log((await hosts.next()).value, (await hosts.next()).value); // => primary primary
 * ```
 */
export function cycleAsync<T>(source: AsyncInput<T>, options?: LimitOptions): AsyncGuarded<T> {
  return createCycle(ASYNC, source, options) as AsyncGuarded<T>;
}
