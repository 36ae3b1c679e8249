import { either } from "../flow/exits.js";
import { itemOf, repeat } from "../flow/loops.js";
import { keyOf } from "../syntax/keys.js";
import { type CallNode, isFunction } from "../syntax/nodes.js";
import { declared } from "../values/cells.js";
import { type Machine, having } from "../values/machine.js";
import { type Argument, type Value, only } from "../values/value.js";
import { holdsSource } from "./relevance.js";

export type Runs = "once" | "many" | "unknown";

const PER_ITEM =
  /^(map|forEach|filter|flatMap|reduce(Right)?|some|every|find(Last)?(Index)?|sort|toSorted|from(Async)?|groupBy)$/;
const PER_EVENT =
  /^(on|addListener|addEventListener|subscribe|setInterval|replace(All)?|createServer|times)$/;
const ROUTES = /^(get|post|put|patch|delete|all|use)$/;
const RETRIES = /retry|retries|backoff/i;
const ONCE = /^(then|catch|finally|Promise|setTimeout|setImmediate|queueMicrotask|nextTick|once|it|test)$/;

/** How often a callee whose body is out of sight runs the callbacks that it is given. */
export function runsOf(name: string, { arguments: args }: CallNode): Runs {
  const saysOnce = args.some(
    (arg) => arg.type === "ObjectExpression" && arg.properties.some((property) => keyOf(property) === "once"),
  );
  if (saysOnce || ONCE.test(name)) return "once";
  const isRoute = args[0]?.type === "Literal" && String(args[0].value).startsWith("/") && ROUTES.test(name);
  return isRoute || PER_ITEM.test(name) || PER_EVENT.test(name) || RETRIES.test(name) ? "many" : "unknown";
}

/** Runs a callback as its callee would. `items` is the collection whose items it is given. */
export function callBack(m: Machine, { node, value }: Argument, runs: Runs, items: Value = []): Value {
  const code = only(value)?.code;
  if (!code || !isFunction(code.node)) return [];
  const { params } = code.node;

  const run = (turn: number) => {
    const args = params.map((parameter, index) => ({
      node: undefined,
      value:
        index === 0 && items.length > 0
          ? itemOf(m, items, turn, parameter)
          : declared(m, parameter, { module: code.frame.module }),
    }));
    const result = m.call(m, code, { site: node, args });
    // `flatMap` and the like go on to read what a generator callback gives them.
    if (runs === "many" && only(result)?.lazy) m.traverse(m, result, undefined, "full");
    return result;
  };

  // It may be one of several alternatives, so what it does is not held against later code.
  if (runs === "unknown") return having(m, { state: m.state.fork() }, () => run(0));
  const skipped = m.state.fork();
  return either(m, [m.state, () => (runs === "many" ? repeat(m, run) : run(0))], [skipped, () => []]);
}

/** The callbacks of one call exclude each other, as the two of `then` do. */
export function callAllBack(m: Machine, args: readonly Argument[], runs: Runs, items?: Value): void {
  // With nothing spent yet, one run of a callback shows no more than exploring it on its own will.
  if (runs === "unknown" && m.state.passes.size === 0) return;
  const callbacks = args.filter(
    ({ value }) => only(value)?.code && (holdsSource(m, value) || holdsSource(m, items ?? [])),
  );
  if (callbacks.length === 0) return;
  const run = (callback: Argument) => () => void callBack(m, callback, runs, items);
  either(m, ...callbacks.map((callback): Parameters<typeof either>[1] => [m.state.fork(), run(callback)]));
}
