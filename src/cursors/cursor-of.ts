import type { Guard } from "../contracts/guarded/guard.js";
import { ASYNC, SYNC, type Twin } from "../contracts/guarded/twins.js";
import { checkCount, checkFunction, refusePromise } from "../protocol/options.js";
import type { Lookahead } from "./lookahead.js";

function cursorClass({ Iterator, async }: Twin): new (guard: Guard<unknown>) => object {
  return class Cursor extends Iterator {
    readonly #guard: Guard<unknown>;
    readonly #reader: Lookahead<unknown>;

    constructor(guard: Guard<unknown>) {
      super(guard as never);
      this.#guard = guard;
      this.#reader = guard.reader as Lookahead<unknown>;
    }

    get current(): unknown {
      return this.#reader.current;
    }

    get position(): number {
      return this.#reader.position;
    }

    hasNext(k = 0): unknown {
      if (async) return this.#look(k, Boolean);
      // The sync case is spelled out, since a parser runs it for every item and `#look` costs three closures.
      const reader = this.#reader;
      if (k !== 0) checkCount("k", k);
      this.#guard.refuseClosed();
      let found;
      while ((found = reader.reaches(k)) === undefined) reader.source.pull();
      return found;
    }

    peek(k = 0): unknown {
      if (async) return this.#peekInTurn(k);
      const item = k === 0 && !this.#guard.state ? this.#reader.front() : undefined;
      return item !== undefined ? item : this.hasNext(k) ? this.#reader.at(k) : undefined;
    }

    nextIf(predicate: (item: unknown) => unknown): unknown {
      const guard = this.#guard;
      const step = (passes: unknown): unknown =>
        passes
          ? guard.until(
              () => guard.poll(),
              (found) => guard.result(found).value,
            )
          : undefined;

      return this.#look(0, (found) => {
        checkFunction("predicate", predicate);
        const verdict = found && predicate(this.#reader.at(0));
        return async ? Promise.resolve(verdict).then(step) : step(refusePromise(verdict));
      });
    }

    #peekInTurn(k: number): unknown {
      return this.#look(k, (found) => (found ? this.#reader.at(k) : undefined));
    }

    #look(k: number, then: (found: boolean) => unknown): unknown {
      return this.#guard.inTurn(() => {
        checkCount("k", k);
        return this.#guard.until(() => this.#reader.reaches(k), then);
      });
    }
  };
}

const SyncCursor = /* @__PURE__ */ cursorClass(SYNC);
const AsyncCursor = /* @__PURE__ */ cursorClass(ASYNC);

/** A guarded one-shot with the members that both cursors have, and then `own`. */
export function cursorOf<T>(twin: Twin, guard: Guard<T>, own: object): object {
  return Object.assign(new (twin.async ? AsyncCursor : SyncCursor)(guard), own);
}
