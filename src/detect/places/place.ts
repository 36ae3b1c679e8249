import { fileURLToPath } from "node:url";
import { isDependency, isNode, locationOf, type Frame } from "./frame.js";
import { framesOf, type Trace } from "./trace.js";

/** Where a pass began. */
export interface Place {
  /** The frame that asked for the iterator, wherever it is. */
  innermost: Frame | undefined;
  /** The nearest frame that is not Node's, this package's, a compiler's or a wrapper's. Failing that, the innermost. */
  frame: Frame | undefined;
  /** The nearest frame of the user's own code, if `frame` is in a dependency. */
  caller: Frame | undefined;
  /** False if the trace had no such frame, as when a busy program's was cut short. */
  isKnown: boolean;
}

// This code runs from dist/, and its source maps name src/.
const OWN_FOLDERS = ["../dist/", "../src/"].map((folder) => fileURLToPath(new URL(folder, import.meta.url)));

/** What TypeScript, esbuild and Babel call in place of a loop, a spread or a `yield*`, for an older target. */
const COMPILER_HELPER =
  /\b__?(values|read|asyncValues|forAwait|yieldStar|asyncIterator|createForOfIteratorHelper|(iterableTo|slicedTo|toConsumable)Array)(Loose|Limit)?$/;

/** Packages that wrap other code's methods to trace them. */
const INSTRUMENTATION =
  /[\\/]node_modules[\\/](@opentelemetry|@sentry|@instana|@newrelic|newrelic|dd-trace|elastic-apm-node|shimmer|emitter-listener|cls-hooked|zone\.js)[\\/]/;

const CALLED_AS_LISTEN = /(\.| \[as )(on|addListener)\]?$/;
const CALLED_AS_READ = /(\.| \[as )(pipe|pipeTo|pipeThrough|getReader|tee)\]?$/;

export const isOwn = ({ file }: Frame): boolean => OWN_FOLDERS.some((folder) => file.startsWith(folder));

/** A method that stands in for one of a stream's only hands on its caller's request. */
function isWrapper(frame: Frame): boolean {
  return CALLED_AS_LISTEN.test(frame.name) || (isDependency(frame) && CALLED_AS_READ.test(frame.name));
}

function isPlumbing(frame: Frame): boolean {
  return (
    isOwn(frame) || isNode(frame) || COMPILER_HELPER.test(frame.name) || INSTRUMENTATION.test(frame.file)
  );
}

/** `locate` may move a frame to its source. That is slow, so it gets no more frames than are needed. */
export function placeOf(trace: Trace, locate: (frame: Frame) => Frame = (frame) => frame): Place {
  const frames = framesOf(trace);
  const [innermost] = frames;
  let nearest: Frame | undefined;
  let wrapper: Frame | undefined;
  for (const running of frames.filter((frame) => !isPlumbing(frame))) {
    const frame = locate(running);
    // A bundle's frame shows whose it is only in the source.
    if (isPlumbing(frame)) continue;
    if (!nearest && isWrapper(frame)) wrapper ??= frame;
    else if (isDependency(frame)) nearest ??= frame;
    else return { innermost, frame: nearest ?? frame, caller: nearest && frame, isKnown: true };
  }
  return {
    innermost,
    frame: nearest ?? wrapper ?? innermost,
    caller: undefined,
    isKnown: nearest !== undefined,
  };
}

export function describePlace({ frame, caller }: Place): string {
  return caller ? `${locationOf(frame)}\n    called from: ${locationOf(caller)}` : locationOf(frame);
}
