import { type Kind, ASYNC_ITERATOR, ITERATOR, RESUMABLE, STREAM } from "../kinds/kind.js";
import { placeOf } from "../passes/trail.js";
import { close, pipe } from "../passes/traverse.js";
import { ITERATOR_KEYS, keyOf } from "../syntax/keys.js";
import type { CallNode, Node } from "../syntax/nodes.js";
import { fresh, isTracked, kindOf, oneShotIn } from "../values/cells.js";
import type { Machine } from "../values/machine.js";
import { type Argument, type Extent, type Lazy, type Value, only } from "../values/value.js";
import { callAllBack } from "./callbacks.js";

const LAZY = /^(map|filter|flatMap|drop|take|compose|asIndexedPairs)$/;
const EAGER = /^(toArray|reduce|forEach|some|every|find|join|pipeTo|tee|pipeThrough)$/;
const REVIVES = /^(seek|previous|pushBack|rewind|reset|unshift)$/;

/** An iterator that reads `source` when it is read. */
function chained(
  m: Machine,
  call: CallNode,
  source: Argument,
  kind: Kind,
  most: Extent,
  then?: () => void,
): Value {
  const lazy: Lazy = {
    inputs: [source.value],
    pull(extent, site) {
      m.traverse(m, source.value, placeOf(m, site, call) ?? source.node, extent === "full" ? most : extent);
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

/** Applies a method of an iterator, a stream or a collection. `undefined` if it is none that matters. */
export function callSourceMethod(
  m: Machine,
  call: CallNode,
  key: string,
  receiver: Argument,
  args: readonly Argument[],
): Value | undefined {
  const { node } = receiver;
  let { value } = receiver;
  if (key === "matchAll" && !m.frame.module.types) return fresh(m, call, { kind: RESUMABLE });
  if (/^(values|keys|entries|Symbol\.iterator)$/.test(key) && !m.frame.module.types) {
    const isCollection =
      value.length > 0 && value.every((ref) => ref.many || kindOf(ref.cell).passes === "many");
    if (isCollection) return fresh(m, call, { kind: RESUMABLE });
  }
  if (!value.some(isTracked)) return undefined;

  const source = oneShotIn(value);
  if (ITERATOR_KEYS.includes(key)) {
    if (dropsItem(call)) m.traverse(m, value, node, "sip");
    else if (source && only(value) && !kindOf(source).stream) return value;
    else return chained(m, call, receiver, key === "Symbol.iterator" ? ITERATOR : ASYNC_ITERATOR, "full");
    return fresh(m, call);
  }
  if (!source) return undefined;
  // An `Iterable` has none of the methods below, so on these paths the value is not one.
  value = value.filter(({ cell }) => kindOf(cell).passes !== "unproven");

  const { async, stream } = kindOf(source);
  const runCallbacks = () => callAllBack(m, args, "many");
  if (LAZY.test(key)) {
    const kind = stream ? STREAM : async ? ASYNC_ITERATOR : ITERATOR;
    return chained(m, call, { node, value }, kind, key === "take" ? "early" : "full", runCallbacks);
  }
  if (stream && (key === "values" || key === "iterator")) {
    // Their only options are the ones that keep the stream open after `break`.
    if (args.length > 0) return fresh(m, call, { kind: { ...RESUMABLE, async } });
    return chained(m, call, receiver, ASYNC_ITERATOR, "full");
  }
  if (EAGER.test(key)) {
    m.traverse(m, value, node, "full");
    runCallbacks();
    return fresh(m, call, key === "pipeThrough" ? { kind: STREAM } : undefined);
  }
  if (key === "next") m.traverse(m, value, node, "step");
  else if (key === "pipe" && stream) pipe(m, value, node);
  else if (key === "return") close(m, value, node);
  else if (REVIVES.test(key)) m.state.forget(({ cell }) => value.some((ref) => ref.cell === cell));
  else return undefined;
  return fresh(m, call);
}
