import { Duplex, Readable, Stream } from "node:stream";
import { propertyOf } from "../../shapes.js";
import { hookMethod } from "../hooks.js";
import { deepTrace, type Trace } from "../places/trace.js";
import { isWatching, unwatched } from "../unwatched.js";
import {
  beginReading,
  checkNodeStream,
  forgetReading,
  hasReading,
  noteChunk,
  noteEnd,
  notePipe,
  noteReader,
  noteUnshift,
  type AnyStream,
} from "./node-stream-readings.js";

/** The iterators that have not read yet, oldest first. Each adds a `readable` listener when it does. */
const unstartedIterators = new WeakMap<AnyStream, { trace: Trace; leavesRest: boolean }[]>();

/** The stream whose `pipe()` is running, and has been checked. */
let streamBeingPiped: AnyStream | undefined;

function isReader(listener: unknown): boolean {
  // `once()` adds a wrapper that has a `listener`, and waiting for one event is not a pass.
  // Nor is forwarding events to another emitter, which superagent sets up after it has read a response.
  return typeof listener === "function" && !("listener" in listener) && listener.name !== "bound emit";
}

function hookListening(key: "on" | "addListener"): void {
  hookMethod<AnyStream>(Stream.prototype, key, (original) => {
    return function hook(...args) {
      const [event, listener] = args;
      if (event === "data" || event === "readable") hookUnshift(this);
      if (event === "data" && isReader(listener) && isWatching()) {
        const begin = this === streamBeingPiped ? noteReader : beginReading;
        begin(this, { trace: deepTrace(hook), style: "events", listener });
      }
      if (event === "readable" && isReader(listener)) {
        const iterator = unstartedIterators.get(this)?.shift();
        if (!iterator) beginReading(this, { trace: deepTrace(hook), style: "by-hand" });
        else if (iterator.leavesRest) forgetReading(this);
        else beginReading(this, { trace: iterator.trace, style: "loop" });
      }
      return original.apply(this, args);
    };
  });
}

function hookPipe(prototype: object): void {
  hookMethod<AnyStream>(prototype, "pipe", (original) => {
    return function hook(...args) {
      // The pipe will add a `data` listener, but an error thrown that late would leave it half set up.
      const [destination] = args;
      if (hasReading(this)) checkNodeStream(this, { trace: deepTrace(hook), style: "events", destination });
      const outer = streamBeingPiped;
      // eslint-disable-next-line @typescript-eslint/no-this-alias
      streamBeingPiped = this;
      try {
        return original.apply(this, args);
      } finally {
        streamBeingPiped = outer;
        notePipe(this, destination);
      }
    };
  });
}

function hookIterator(key: PropertyKey): void {
  hookMethod<AnyStream>(Readable.prototype, key, (original) => {
    return function hook(...args) {
      const iterator = original.apply(this, args);
      const leavesRest = !isWatching() || propertyOf(args[0], "destroyOnReturn") === false;
      const unstarted = unstartedIterators.get(this) ?? [];
      unstartedIterators.set(this, [...unstarted, { trace: deepTrace(hook), leavesRest }]);
      return iterator;
    };
  });
}

/** Of a stream that has ended, Node makes a web stream and cancels it. That is no pass over the web stream. */
function hookToWeb(owner: object): void {
  hookMethod(owner, "toWeb", (original) => {
    return function hook(...args) {
      const [stream] = args;
      if (!(stream instanceof Stream) || propertyOf(stream, "readable") !== false)
        return original.apply(this, args);
      if (isWatching()) checkNodeStream(stream, { trace: deepTrace(hook), style: "events" });
      return unwatched(() => original.apply(this, args));
    };
  });
}

const hookedUnshifts = new WeakSet<object>();

/** readable-stream has an `unshift` of its own, so the method is looked for on each stream that is read. */
function hookUnshift(stream: object): void {
  let owner = Reflect.getPrototypeOf(stream);
  while (owner && !Object.hasOwn(owner, "unshift")) owner = Reflect.getPrototypeOf(owner);
  if (!owner || hookedUnshifts.has(owner)) return;
  hookedUnshifts.add(owner);
  hookMethod<AnyStream>(owner, "unshift", (original) => {
    return function (...args) {
      noteUnshift(this);
      return original.apply(this, args);
    };
  });
}

export function watchNodeStreams(): void {
  hookListening("on");
  hookListening("addListener");
  hookPipe(Stream.prototype);
  hookPipe(Readable.prototype);
  hookIterator(Symbol.asyncIterator);
  hookIterator("iterator");
  hookToWeb(Readable);
  hookToWeb(Duplex);
  hookMethod<AnyStream>(Readable.prototype, "resume", (original) => {
    return function hook(...args) {
      if (!hasReading(this)) beginReading(this, { trace: deepTrace(hook), style: "resume" });
      return original.apply(this, args);
    };
  });
  hookMethod<AnyStream>(Stream.prototype, "emit", (original) => {
    return function (...args) {
      if (args[0] === "data") noteChunk(this);
      else if (args[0] === "end") noteEnd(this);
      return original.apply(this, args);
    };
  });
}
