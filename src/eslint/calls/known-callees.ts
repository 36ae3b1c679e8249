import type { KnownCallee } from "../apis/functions.js";
import { END_EVENTS } from "../apis/methods.js";
import { assumeCollection } from "../flow/conditions.js";
import { spreadInto } from "../flow/literals.js";
import { ITERATOR, RESUMABLE } from "../kinds/kind.js";
import type { Machine } from "../machine/machine.js";
import { awaitEnd, startFlow, traverseAs } from "../passes/traverse.js";
import { watchFactory } from "../passes/watch.js";
import { pathOf } from "../syntax/keys.js";
import type { Node } from "../syntax/nodes.js";
import { fresh, isTracked, newCell } from "../values/cells.js";
import { noteAddedData } from "../values/messages.js";
import { promiseOf } from "../values/promises.js";
import { holding, propertySlot } from "../values/properties.js";
import { type Argument, type Value, constantIn, only } from "../values/value.js";
import { newParser, newProxy } from "./body-parsers.js";
import { callBackFrom } from "./callbacks.js";
import { argumentsAt, partsAt } from "./paths.js";
import { buildMessage, takeRequest } from "./requests.js";
import { addRetryHooks, runRetryHooks } from "./retry-hooks.js";
import type { Site } from "./site.js";
import { chained, openSource } from "./source-methods.js";
import { runHooksOf } from "./stream-hooks.js";

/** The hidden property in which a command keeps the sources that sending it will read. */
const CARRIED = "~carried";

/** Applies a function that the tables describe. */
export function applyKnown(m: Machine, site: Site, known: KnownCallee): Value {
  const { args } = site;
  const [first, second] = args;
  if (first?.node) {
    if (known.reads === "pipe") startFlow(m, first, "pipeline");
    else if (known.reads) m.traverse(first.value, first.node, known.reads);
    if (known.proves && pathOf(first.node)) assumeCollection(m, m.state, first.node);
    if (known.restarts) watchFactory(m, first.value);
    if (known.hooks) runHooksOf(m, first.value, known.hooks);
    const event = known.waits === "event" && constantIn(second);
    if (known.waits === "end" || (typeof event === "string" && END_EVENTS.has(event)))
      awaitEnd(m, first.value);
  }
  if (known.request) takeRequest(m, args, known.request);
  if (known.builds) return buildMessage(m, site, known);
  const sent = argumentsAt(m, args, known.sends ?? []);
  for (const source of sent) traverseAs(m, { sent: true }, source);
  const hooks = argumentsAt(m, args, known.retryHooks ?? []);
  if (known.retryHooks && !known.sends) return addRetryHooks(m, site, hooks);
  runRetryHooks(m, site, hooks, sent);
  if (!known.restarts) callBackFrom(m, { ...site, self: undefined });
  return resultOf(m, site, known);
}

function resultOf(m: Machine, site: Site, known: KnownCallee): Value {
  const { node, args } = site;
  const [first] = args;
  if (known.adds) return addTo(m, site, known.adds === "properties" ? args.slice(1) : []);
  if (known.parses) return newParser(m, site, known.parses);
  if (known.proxies) return newProxy(m, site);
  if (known.carries) return command(m, node, argumentsAt(m, args, known.carries));
  if (known.chains) return chained(m, node, argumentsAt(m, args, known.chains), ITERATOR);
  if (known.zips) {
    const sources = argumentsAt(m, args, known.zips);
    const isFirst = ({ value }: Argument, index: number) =>
      sources.findIndex((other) => only(other.value) === only(value)) === index;
    return chained(m, node, sources.filter(isFirst), ITERATOR);
  }
  if (known.adapts && first) {
    // A collection gives a built-in iterator, which cannot be closed.
    return first.value.some(isTracked)
      ? openSource(m, node, first, ITERATOR)
      : fresh(m, node, { kind: RESUMABLE });
  }
  if (known.promises) return promiseOf(m, node, fresh(m, undefined, { kind: known.promises }));
  return fresh(m, node, { kind: known.gives });
}

/** Copies the properties of `sources` to the first argument, and gives that if it is a plain object. */
function addTo(m: Machine, { node, args: [first] }: Site, sources: readonly Argument[]): Value {
  const object = first && only(first.value);
  if (!object) return fresh(m, node);
  noteAddedData(m, object);
  const added = newCell(m, undefined, { literal: true });
  for (const { value } of sources) spreadInto(m, added, value);
  object.spreads ??= added.spreads;
  for (const [key, slot] of added.slots ?? [])
    m.state.set(propertySlot(m, object, key, undefined), m.state.get(slot));
  return object.literal ? first.value : fresh(m, node);
}

/** An object that holds sources until a client sends it. */
export function command(m: Machine, node: Node, sources: readonly Argument[]): Value {
  const carried = sources.flatMap(({ value }) => value);
  return holding(m, CARRIED, carried, node);
}

export function sendCommand(m: Machine, { node, value }: Argument): void {
  const commands = value.filter(({ cell }) => cell.slots?.has(CARRIED));
  traverseAs(m, { sent: true }, { node, value: partsAt(m, commands, CARRIED) });
}
