const ALL = [1, 2, 3];

/** What `fixtures/tour.js` must see. */
export const tourResult = (hasHelpers) => ({
  guards: [true, true, true],
  once: [ALL, "CONSUMED"],
  replay: [...ALL, ...ALL],
  cycle: [...ALL, 1],
  partition: [[2, 3], [1]],
  cursors: [3, 2, 2],
  retry: [ALL, ALL, "CONSUMED"],
  tee: [ALL, ALL],
  helpers: hasHelpers && [["1", "2", "3"], "CONSUMED"],
});

/** What `fixtures/main.js` must print. */
export const mainResult = (hasHelpers) => ({
  ...tourResult(hasHelpers),
  spool: [300_000, 1, 5, 300_000, 1, 5],
});
