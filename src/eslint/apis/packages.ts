import { type Kind, BODY, INCOMING, REQUEST, STREAM } from "../kinds/kind.js";
import { type Effect, STREAM_METHODS } from "./methods.js";
import { row, setOf } from "./table.js";
import { GLOBAL_TYPES } from "./types.js";

function oneShot(cure: string, ...methods: [string, Effect][][]): Kind {
  return { ...STREAM, cure, methods: new Map(methods.flat()) };
}

const SDK_STREAM = oneShot(
  "split it with its tee() method",
  row(["tee"], "reads"),
  row(["toReadableStream"], "transforms"),
);

/** It hands each event to every loop that is running, so only a loop that starts after another misses any. */
const SDK_EVENTS: Kind = {
  ...oneShot("collect its events into an array", row(["on", "once", "off"], "returnsSelf")),
  broadcasts: true,
};

const MONGO_CURSOR = oneShot(
  "keep the result of its toArray() method, or call rewind() in between",
  row(["toArray", "forEach"], "reads"),
  row(["stream"], "transforms"),
  row(["next", "tryNext"], "steps"),
  row(["close"], "closes"),
  row(["rewind"], "revives"),
  row(["map", "sort", "limit", "skip", "project", "filter", "batchSize", "maxTimeMS"], "returnsSelf"),
);

export const FORM_DATA: Kind = oneShot(
  "build a new form for each request",
  [...STREAM_METHODS],
  row(["submit"], "reads"),
  row(["append"], "takesArguments"),
);

/** The one-shot classes of each package, which their types do not give away. Subclasses count too. */
const CLASSES = new Map<string, ReadonlyMap<string, Kind>>(
  Object.entries({
    openai: [
      ...row(["Stream"], SDK_STREAM),
      ...row(["ChatCompletionStream", "ResponseStream", "AssistantStream"], SDK_EVENTS),
    ],
    "@anthropic-ai/sdk": [
      ...row(["Stream"], SDK_STREAM),
      ...row(["MessageStream", "BetaMessageStream"], SDK_EVENTS),
      ...row(["BetaToolRunner", "JSONLDecoder"], oneShot("collect its items into an array")),
    ],
    mongodb: row(["AbstractCursor", "FindCursor", "AggregationCursor"], MONGO_CURSOR),
    "form-data": row(["FormData", "default"], FORM_DATA),
    http: row(["IncomingMessage"], INCOMING),
    express: row(["Request"], INCOMING),
    next: [...row(["NextRequest"], REQUEST), ...row(["NextResponse"], BODY)],
    undici: [...GLOBAL_TYPES],
    "node-fetch": [...GLOBAL_TYPES],
  }).map(([from, classes]) => [from, new Map(classes)]),
);

/** `from` is a package's name, or a path inside it. */
export function kindOfClass(from: string, name: string): Kind | undefined {
  return CLASSES.get(packageOf(from))?.get(name);
}

function packageOf(path: string): string {
  return path.split("/", path.startsWith("@") ? 2 : 1).join("/");
}

/** Packages that only declare what the platform has. */
const PLATFORM = setOf(
  ["typescript", "@typescript/typescript6", "@types/web", "@types/serviceworker"],
  ["@types/node", "undici-types", "bun-types", "@cloudflare/workers-types"],
);

/** The package that a file is installed with: empty for the platform's types, `undefined` for the user's own. */
export function packageOfFile(fileName: string): string | undefined {
  const [, ...installed] = fileName.split("/node_modules/");
  const path = installed.at(-1);
  if (path === undefined) return undefined;
  const name = packageOf(path);
  return PLATFORM.has(name) ? "" : name.replace(/^@types\//, "");
}
