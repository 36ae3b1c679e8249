import { CONTINUATIONS, FOLDS, ONCE, PER_EVENT, PER_ITEM, ROUTES, SERVERS } from "../apis/callbacks.js";
import { RETRIES, ROUTERS } from "../apis/conventions.js";
import { knownCallee } from "../apis/functions.js";
import { itemOf, repeat } from "../flow/loops.js";
import type { Machine } from "../machine/machine.js";
import { keyOf, pathOf } from "../syntax/keys.js";
import { type Node, isFunction } from "../syntax/nodes.js";
import { declared, kindOf } from "../values/cells.js";
import { awaited } from "../values/promises.js";
import type { State } from "../values/state.js";
import { type Argument, type Value, constantIn, only, unwritten } from "../values/value.js";
import { serve } from "./handlers.js";
import { argumentsAt } from "./paths.js";
import { holdsSource } from "./relevance.js";
import type { Site } from "./site.js";

export type Runs = "once" | "many" | "perRequest" | "unknown";

/** Gives a callback its first argument, on each of its turns. */
type Supply = (turn: number, parameter: Node) => Value;

/** How often a callee whose body is out of sight runs the callbacks that it is given. */
export function runsOf(m: Machine, site: Site): Runs {
  const { name, node } = site;
  const options = node.arguments.flatMap((arg) => (arg.type === "ObjectExpression" ? arg.properties : []));
  if (options.some((option) => keyOf(option) === "once") || ONCE.has(name)) return "once";
  if (PER_ITEM.has(name)) return goesOverCollection(m, site) ? "many" : "unknown";
  if (isRoute(site)) return "perRequest";
  return PER_EVENT.has(name) || RETRIES.test(name) ? "many" : "unknown";
}

/** `app.get("/", handler)`, `app.use((context, next) => …)`, `app.route({ handler })` and `createServer(handler)`. */
function isRoute({ name, self, args: [first] }: Site): boolean {
  const written = constantIn(first);
  if (name === "on") return written === "request";
  const isPath = typeof written === "string" && /^[/*]/.test(written);
  const isRouter = ROUTERS.test((self?.node && pathOf(self.node)) ?? "");
  return (
    SERVERS.has(name) ||
    (ROUTES.has(name) && (isPath || isRouter || (name === "use" && isFunction(first?.node))))
  );
}

/** An `Option` or a `Result` has a `map` too, which runs its callback once at most. */
function goesOverCollection(m: Machine, { callee, self, args }: Site): boolean {
  const { scopes, types } = m.frame.module;
  const origin = scopes.originOf(callee);
  if (knownCallee(origin)) return true;

  const mayBeCollection = ({ node, value }: Argument) => {
    if (value.some(({ cell }) => cell.code)) return false;
    if (value.some((ref) => kindOf(ref.cell).passes !== "unknown")) return true;
    const type = node && types?.typeAt(node);
    if (!types || !type)
      return value.every(({ cell }) => !cell.annotation || cell.annotation.type === "TSAnyKeyword");
    return types.isAny(type) || types.kinds.of(type).passes !== "unknown";
  };
  // `Option.map(value, change)` and `_.map(list, change)` are functions of a module, not methods of a value.
  const isNamespace = !types && /^[A-Z][a-z]\w*$/.test((self?.node && pathOf(self.node)) ?? "");
  if (isNamespace)
    return args.some(({ value }) => value.some(({ cell }) => kindOf(cell).passes !== "unknown"));
  return [...(self ? [self] : []), ...(args.length > 1 ? args.slice(0, 1) : [])].some(mayBeCollection);
}

/** Runs a callback as its callee would. */
export function callBack(m: Machine, { node, value }: Argument, runs: Runs, supply?: Supply): Value {
  const code = only(value)?.code;
  if (!code || !isFunction(code.node)) return [];
  const { params } = code.node;

  const run = (turn: number) => {
    const given = (parameter: Node, index: number) =>
      index === 0 && supply ? supply(turn, parameter) : declared(m, parameter, { module: code.frame.module });
    const args = params.map(given).map(unwritten);
    const result = m.call(code, { site: node, args });
    // `flatMap` and the like go on to read what a generator callback gives them.
    if (runs === "many" && only(result)?.lazy) m.traverse(result, undefined, "full");
    return result;
  };

  // It may be one of several alternatives, so what it does is not held against later code.
  if (runs === "unknown")
    return m.flow.aside(m.state.fork(), () => m.within({ isDeferred: true }, () => run(0)));
  const skipped = m.state.fork();
  const turn = runs === "perRequest" ? (index: number) => serve(m, code, () => run(index)) : run;
  return m.flow.either([m.state, () => (runs === "once" ? run(0) : repeat(m, turn))], [skipped, () => []]);
}

/** Runs those of `args` that are callbacks and close over a source. */
export function callAllBack(m: Machine, args: readonly Argument[], runs: Runs): void {
  const callbacks = args.filter(({ value }) => only(value)?.code && holdsSource(m, value));
  runEach(m, callbacks, runs, () => undefined);
}

/** Runs the callbacks of a call whose body is out of sight, with what its receiver hands them. Gives their results. */
export function callBackFrom(m: Machine, site: Site): Value {
  const { name, self } = site;
  const inOptions = isRoute(site) ? argumentsAt(m, site.args, [["*", "*"]]) : [];
  const args = [...site.args, ...inOptions.map(({ value }) => ({ node: only(value)?.node, value }))];
  if (!args.some(({ value }) => only(value)?.code)) return [];
  const receiver = self && !FOLDS.has(name) ? self.value : [];
  const isSupplied = holdsSource(m, receiver);
  const callbacks = args.filter(({ value }) => only(value)?.code && (isSupplied || holdsSource(m, value)));
  if (callbacks.length === 0) return [];

  return runEach(m, callbacks, runsOf(m, site), (callback) => {
    if (receiver.length === 0) return undefined;
    if (!CONTINUATIONS.has(name)) return (turn, parameter) => itemOf(m, receiver, turn, parameter);
    const getsValue = name === "then" && callback === args[0] && isSupplied;
    return getsValue ? (_, parameter) => awaited(m, receiver, parameter) : undefined;
  });
}

/** The callbacks of one call exclude each other, as the two of `then` do. */
function runEach(
  m: Machine,
  callbacks: readonly Argument[],
  runs: Runs,
  supplyOf: (callback: Argument) => Supply | undefined,
): Value {
  // With nothing spent yet, one run of a callback shows no more than exploring it on its own will.
  if (callbacks.length === 0 || (runs === "unknown" && m.state.passes.size === 0)) return [];
  const run = (callback: Argument) => () => callBack(m, callback, runs, supplyOf(callback));
  return m.flow.either(...callbacks.map((callback): [State, () => Value] => [m.state.fork(), run(callback)]));
}
