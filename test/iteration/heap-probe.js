// Prints how many bytes of heap a case holds on to while its wrapper is still in use. Needs --expose-gc.
import {
  partition,
  partitionAsync,
  peekable,
  replay,
  replayAsync,
  seekable,
  tee,
  teeAsync,
} from "reiterable";

const N = 10_000_000;

function* objects(count = Infinity) {
  for (let id = 0; id < count; id++) yield { id };
}

function* megabytes() {
  for (;;) yield new Array(131_072).fill(0);
}

function repeat(times, step) {
  for (let n = 0; n < times; n++) step();
}

function read(times, ...iterators) {
  repeat(times, () => iterators.forEach((iterator) => iterator.next()));
  return iterators;
}

function peekAndRead(cursor) {
  repeat(N, () => cursor.peek(2) && cursor.next());
  return cursor;
}

const cases = {
  "tee in lockstep": () => read(N, ...tee(objects())),
  "tee with a steady gap"() {
    const [a, b] = tee(objects());
    read(3000, a);
    return read(N, a, b);
  },
  "tee of large items": () => read(50, ...tee(megabytes())),
  "tee after the slow branch caught up": () => tee(objects()).map((branch) => read(1e6, branch)),
  "tee after the slow branch closed"() {
    const [a, b] = tee(objects());
    read(1e6, a);
    b.return();
    return [read(1e6, a), b];
  },
  "a closed tee branch whose sibling lags"() {
    const [a] = read(1e6, tee(objects())[0]);
    a.return();
    return a;
  },
  "partition with one side closed"() {
    const [a, b] = partition(objects(), ({ id }) => id % 2);
    b.return();
    return [read(1e6, a), b];
  },
  peekable: () => peekAndRead(peekable(objects())),
  "seekable with a history of 100": () => peekAndRead(seekable(objects(), { history: 100 })),
  "seekable with no history": () => peekAndRead(seekable(objects(), { history: 0 })),
  "one long seek"() {
    const cursor = seekable(objects(), { history: 100 });
    cursor.seek(N);
    return cursor;
  },
  async "teeAsync in lockstep"() {
    const [a, b] = teeAsync(objects());
    for (let n = 0; n < 3e5; n++) await Promise.all([a.next(), b.next()]);
    return [a, b];
  },
  async "partitionAsync in a long search"() {
    const [a, b] = partitionAsync(objects(), ({ id }) => id === 3e5);
    await b.return();
    await a.next();
    return a;
  },
  "a source that outlives its replay"() {
    const source = objects();
    read(1e6, replay(source)[Symbol.iterator]());
    return source;
  },
  async "closed passes over a quiet replay"() {
    const feed = replayAsync({ next: () => new Promise(() => {}) }, { closeTimeout: 0 });
    const visit = (pass = feed[Symbol.asyncIterator]()) => Promise.all([pass.next(), pass.return()]);
    await Promise.all(Array.from({ length: 20_000 }, () => visit()));
    return feed;
  },
  control: () => read(1e6, tee(objects())[0]),
};

function heap() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

const before = heap();
globalThis.kept = await cases[process.argv[2]]();
console.log(String(heap() - before));
