import {
  type Effect,
  COLLECTION_ITERATORS,
  DATA_EVENT,
  END_EVENTS,
  ITERATOR_HELPERS,
  ITERATOR_MAKERS,
  ITERATOR_METHODS,
  READERS,
  STREAM_METHODS,
} from "../apis/methods.js";
import { type Kind, ASYNC_ITERATOR, ITERATOR, RESUMABLE, STREAM } from "../kinds/kind.js";
import type { Machine } from "../machine/machine.js";
import { placeOf } from "../passes/trail.js";
import {
  awaitEnd,
  close,
  readWrapper,
  requireUnread,
  revive,
  startFlow,
  traverseAs,
} from "../passes/traverse.js";
import { ITERATOR_KEYS, keyOf, pathOf } from "../syntax/keys.js";
import { type CallNode, type Node, ancestorsOf } from "../syntax/nodes.js";
import { fresh, isTracked, kindOf, oneShotIn } from "../values/cells.js";
import { restOf } from "../values/lists.js";
import { cloneOf, recogniseMessage } from "../values/messages.js";
import { noteStoreRead } from "../values/stores.js";
import {
  type Argument,
  type Extent,
  type Lazy,
  type Ref,
  type Value,
  constantIn,
  only,
} from "../values/value.js";
import { callAllBack, callBackFrom } from "./callbacks.js";
import type { Site } from "./site.js";

/** An iterator that reads `sources` when it is read. */
export function chained(
  m: Machine,
  call: CallNode,
  sources: readonly Argument[],
  kind: Kind,
  most: Extent = "full",
  then?: () => void,
): Value {
  const lazy: Lazy = {
    inputs: sources.map(({ value }) => value),
    pull(extent, site) {
      for (const { node, value } of sources)
        m.traverse(value, placeOf(m, site, call) ?? node, extent === "full" ? most : extent);
      then?.();
    },
  };
  return fresh(m, call, { kind, lazy });
}

/** `xs[Symbol.iterator]().next().done` asks whether `xs` is empty, and throws its first item away. */
function dropsItem({ parent }: CallNode): boolean {
  const result: Node | undefined = parent.parent?.parent;
  const read = result?.type === "AwaitExpression" ? result.parent : result;
  return keyOf(parent) === "next" && read !== undefined && keyOf(read) === "done";
}

/** Asks a source for its iterator. An iterator gives itself. */
export function openSource(m: Machine, call: CallNode, source: Argument, kind: Kind): Value {
  if (dropsItem(call)) {
    m.traverse(source.value, source.node, "discard");
    return fresh(m, call);
  }
  const iterator = oneShotIn(source.value);
  return iterator && only(source.value) && !kindOf(iterator).stream
    ? source.value
    : chained(m, call, [source], kind);
}

/** With no types to say so: whether a method is one that gives a built-in iterator. */
function givesIterator(m: Machine, key: string, receiver: Value): boolean {
  if (m.frame.module.types) return false;
  const isCollection = (ref: Ref) => ref.many || kindOf(ref.cell).passes === "many";
  return (
    ITERATOR_MAKERS.has(key) ||
    (COLLECTION_ITERATORS.has(key) && receiver.length > 0 && receiver.every(isCollection))
  );
}

/** Applies a method of an iterator, a stream, a message or a collection. `undefined` if it is none that matters. */
export function callSourceMethod(m: Machine, site: Site, receiver: Argument): Value | undefined {
  const { node: call, name: key, args } = site;
  if (givesIterator(m, key, receiver.value)) return fresh(m, call, { kind: RESUMABLE });
  const start = key === "slice" && args.length === 1 && constantIn(args[0]);
  const rest = typeof start === "number" && start > 0 ? restOf(m, receiver.value, start, call) : [];
  if (rest.length > 0) return rest;
  if (ITERATOR_HELPERS.has(key)) noteStoreRead(m, receiver.value, receiver.node);
  if (args.length === 0 && (READERS.includes(key) || key === "clone")) recogniseMessage(m, receiver);
  if (!receiver.value.some(isTracked)) return undefined;
  if (ITERATOR_KEYS.includes(key))
    return openSource(m, call, receiver, key === "Symbol.iterator" ? ITERATOR : ASYNC_ITERATOR);

  const cell = oneShotIn(receiver.value);
  const kind = cell && kindOf(cell);
  const effect = kind && (kind.methods ?? ITERATOR_METHODS).get(key);
  // A body's readers take no argument, unlike the `json(data)` with which a server answers.
  const isAnswer = kind?.body && args.length > 0 && !STREAM_METHODS.has(key);
  if (!effect || isAnswer) return undefined;
  // An `Iterable` has none of these methods, so on these paths the value is not one.
  const value = receiver.value.filter((ref) => kindOf(ref.cell).passes !== "unproven");
  return applyEffect(m, site, { node: receiver.node, value }, kind, effect);
}

function applyEffect(m: Machine, site: Site, source: Argument, kind: Kind, effect: Effect): Value {
  const { node: call, args } = site;
  const { node, value } = source;
  const runCallbacks = () => callAllBack(m, args, "many");
  switch (effect) {
    case "chains":
    case "chainsPart": {
      const result = kind.stream ? STREAM : kind.async ? ASYNC_ITERATOR : ITERATOR;
      return chained(m, call, [source], result, effect === "chains" ? "full" : "early", runCallbacks);
    }
    case "opens":
      // The only options are the ones that keep the stream open after `break`.
      if (args.length > 0) return fresh(m, call, { kind: { ...RESUMABLE, async: true } });
      return chained(m, call, [source], ASYNC_ITERATOR);
    case "reads":
    case "transforms":
      m.traverse(value, node, "full");
      runCallbacks();
      return fresh(m, call, effect === "transforms" ? { kind: STREAM } : undefined);
    case "clones":
      requireUnread(m, source);
      readWrapper(m, value);
      return cloneOf(m, call, value);
    case "listens":
      listen(m, site, source);
      return value;
    case "returnsSelf":
      callBackFrom(m, site);
      return value;
    case "steps":
      m.traverse(value, node, "step");
      break;
    case "pipes":
      startFlow(m, source, "pipe");
      if (isInPromise(call)) awaitEnd(m, value);
      break;
    case "takesArguments":
      for (const argument of args) traverseAs(m, { sent: true }, argument);
      break;
    case "closes":
      close(m, source);
      break;
    case "cancels":
      close(m, { node, value: value.filter(({ cell }) => cell.part) });
      break;
    case "revives":
      revive(m.state, value);
      break;
  }
  return fresh(m, call);
}

function listen(m: Machine, site: Site, stream: Argument): void {
  const [name, ...listeners] = site.args;
  const event = constantIn(name);
  if (event === DATA_EVENT) startFlow(m, stream, "listener");
  if (typeof event !== "string" || !END_EVENTS.has(event)) return void callBackFrom(m, site);

  const atEnd = () => {
    awaitEnd(m, stream.value);
    m.flow.passTime();
    callAllBack(m, listeners, "once");
  };
  m.flow.aside(m.state.fork(), () => m.flow.concurrently(atEnd));
  if (isInPromise(site.node)) awaitEnd(m, stream.value);
}

/** A promise that is built around a stream's end, or around a pipe, is there to be awaited. */
function isInPromise(call: Node): boolean {
  return ancestorsOf(call).some((node) => node.type === "NewExpression" && pathOf(node.callee) === "Promise");
}
