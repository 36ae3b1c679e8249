import { ReadableStream, ReadableStreamBYOBReader, ReadableStreamDefaultReader } from "node:stream/web";
import { propertyOf } from "../../shapes.js";
import type { Step } from "../async-results.js";
import { hookMethod, rejectOnThrow, type Method } from "../hooks.js";
import { History, Pass } from "../passes.js";
import { deepTrace, type Trace } from "../places/trace.js";
import { report } from "../reporting/report.js";
import { isWatching, unwatched } from "../unwatched.js";
import { watchLoopsOver } from "./iterators.js";

const histories = new WeakMap<object, History>();
const passOfReader = new WeakMap<object, Pass>();

/** What Node's `stream.isReadable` asks. It is false once the stream has ended, been cancelled or failed. */
function isOpen(stream: ReadableStream): boolean {
  return Reflect.get(stream, Symbol.for("nodejs.stream.readable")) !== false;
}

/** The history of a stream that some pass has begun to read. */
export function historyOfUsed(stream: object): { history: History; pass: Pass } | undefined {
  const history = histories.get(stream);
  const pass = history?.spentBy?.pass ?? history?.lastReader;
  return history && pass && { history, pass };
}

/** Records that a stream stands for a body that was read in another way. */
export function noteUsed(stream: object, trace: Trace): void {
  if (historyOfUsed(stream)) return;
  const history = new History("web stream");
  new Pass(history, trace).spend("exhausted");
  histories.set(stream, history);
}

function open(stream: ReadableStream, trace: Trace): Pass {
  const used = historyOfUsed(stream);
  // The runtime refuses a locked stream, but does not say who holds the lock.
  if (used && unwatched(() => stream.locked)) {
    const { itemsRead, spentBy } = used.history;
    const ending = spentBy?.ending ?? (isOpen(stream) ? "in-use" : "exhausted");
    report({ kind: "web stream", ending, itemsRead, first: used.pass.trace, second: trace });
  }
  const history = histories.get(stream) ?? new History("web stream");
  histories.set(stream, history);
  // A stream that has failed gives its error to every later pass, which is not silent.
  if (Reflect.get(stream, Symbol.for("nodejs.stream.errored"))) history.spentBy = undefined;
  return new Pass(history, trace);
}

/** Hooks a method that starts a pass. `run` gets the pass, and a function that calls the method itself. */
function hookPassStart<Result>(
  key: PropertyKey,
  run: (pass: Pass, call: () => Result, stream: ReadableStream, args: unknown[]) => Result,
): void {
  hookMethod<ReadableStream, Result>(ReadableStream.prototype, key, (original) => {
    return function hook(...args) {
      const call = (): Result => original.apply(this, args);
      if (!isWatching() || !(this instanceof ReadableStream)) return call();
      return run(open(this, deepTrace(hook)), call, this, args);
    };
  });
}

function watchedRead(original: Method<object, Promise<Step>>): Method<object, Promise<Step>> {
  return function (...args) {
    const pass = passOfReader.get(this);
    if (!pass) return original.apply(this, args);
    return rejectOnThrow(() => {
      pass.beforeRead();
      return pass.observe(original.apply(this, args), "next");
    });
  };
}

function watchedCancel(original: Method<object>): Method<object> {
  return function (...args) {
    const pass = passOfReader.get(this);
    if (pass) noteCancel(pass);
    return original.apply(this, args);
  };
}

function noteCancel(pass: Pass): void {
  pass.history.lastReader ??= pass;
  // This waits its turn behind the reads that came before it.
  void pass.observe(Promise.resolve({ done: true }), "return");
}

/** A pipe or a tee reads out of sight, and goes on to the end. */
function takeWhole<Result>(pass: Pass, call: () => Result, stream: ReadableStream, args: unknown[]): Result {
  const mayHaveChunks = isOpen(stream);
  pass.leavesRest = Boolean(propertyOf(args[1], "preventCancel"));
  pass.beforeRead();
  const result = call();
  if (mayHaveChunks && unwatched(() => stream.locked)) pass.spend("piped");
  return result;
}

export function watchWebStreams(): void {
  for (const { prototype } of [ReadableStreamDefaultReader, ReadableStreamBYOBReader]) {
    hookMethod(prototype, "read", watchedRead);
    hookMethod(prototype, "cancel", watchedCancel);
  }
  hookPassStart<object>("getReader", (pass, call) => {
    const reader = call();
    passOfReader.set(reader, pass);
    return reader;
  });
  hookPassStart<object>("values", (pass, call, _, [options]) => {
    const iterator = call();
    pass.leavesRest = Boolean(propertyOf(options, "preventCancel"));
    passOfReader.set(iterator, pass);
    hookMethod(iterator, "next", watchedRead);
    hookMethod(iterator, "return", watchedCancel);
    // To the stream its iterator is one pass, however many loops are run over that iterator.
    watchLoopsOver(iterator, "web stream");
    return iterator;
  });
  Reflect.set(
    ReadableStream.prototype,
    Symbol.asyncIterator,
    Reflect.get(ReadableStream.prototype, "values"),
  );

  hookPassStart("tee", takeWhole);
  hookPassStart("pipeThrough", takeWhole);
  hookPassStart("pipeTo", takeWhole);
  hookMethod<ReadableStream, Promise<void>>(ReadableStream.prototype, "pipeTo", (hooked) => {
    return function (...args) {
      return rejectOnThrow(() => hooked.apply(this, args));
    };
  });
  hookMethod<ReadableStream>(ReadableStream.prototype, "cancel", (original) => {
    return function hook(...args) {
      const isCancelled = this instanceof ReadableStream && isOpen(this) && !unwatched(() => this.locked);
      if (isCancelled && isWatching()) noteCancel(open(this, deepTrace(hook)));
      return original.apply(this, args);
    };
  });
}
