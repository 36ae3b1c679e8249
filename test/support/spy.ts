/** A hand-written source that counts what is done to it. With `error`, it throws that after its items. */
export function spy(items, options = {}) {
  const log = { reads: 0, closes: 0, ended: false, misuse: [] };
  let at = 0;
  const source = {
    log,
    [Symbol.iterator]: () => source,
    next() {
      if (log.ended || log.closes > 0) log.misuse.push("read after the end");
      log.reads++;
      if (at < items.length) return { done: false, value: items[at++] };
      log.ended = true;
      if ("error" in options) throw options.error;
      return { done: true, value: undefined };
    },
    return(value) {
      if (log.ended) log.misuse.push("closed after the end");
      log.closes++;
      return { done: true, value };
    },
  };
  return source;
}

/** The async `spy`. Each answer goes through `options.delay`, and overlapping reads are logged as misuse. */
export function asyncSpy(items, options = {}) {
  const inner = spy(items, options);
  const { delay = (promise) => promise } = options;
  let inFlight = false;
  const source = {
    log: inner.log,
    [Symbol.asyncIterator]: () => source,
    next() {
      if (inFlight) inner.log.misuse.push("two reads in flight");
      inFlight = true;
      return delay(Promise.resolve()).then(() => {
        inFlight = false;
        return inner.next();
      });
    },
    return: async (value) => inner.return(value),
  };
  return source;
}
