import { PUSH, REENTERED_HOOKS, STREAM_ENDINGS } from "../apis/callbacks.js";
import { repeat } from "../flow/loops.js";
import type { Machine } from "../machine/machine.js";
import { methodCalledOn } from "../syntax/keys.js";
import { type Node, descendants, isFunction } from "../syntax/nodes.js";
import { methodOf } from "../values/properties.js";
import { type Code, type Value, only, unwritten } from "../values/value.js";
import { capturesSource, holdsSource } from "./relevance.js";
import type { Site } from "./site.js";

/** Runs a method that a stream calls again and again, until the method ends the stream. */
export function runHook(m: Machine, key: string, code: Code, self: Value): void {
  const isInStreamHook = !(REENTERED_HOOKS.has(key) && pushesWhileLooping(code.node));
  const args = isFunction(code.node) ? code.node.params.map(() => unwritten([])) : [];
  const turn = () => m.call(code, { site: code.node, self: unwritten(self), args });
  m.flow.aside(m.state.fork(), () => m.within({ isInStreamHook }, () => repeat(m, turn)));
}

/** Runs the hooks among the options of a stream's constructor. */
export function runHooksOf(m: Machine, options: Value, keys: readonly string[]): void {
  const object = only(options);
  if (!object?.literal) return;
  for (const key of keys) {
    const code = methodOf(m, object, key);
    if (code && (capturesSource(m, code) || holdsSource(m, options))) runHook(m, key, code, options);
  }
}

/** A push from inside `for await` has Node call the hook again before the loop is over. */
function pushesWhileLooping(hook: Node): boolean {
  const pushes = (node: Node) => methodCalledOn(node) === PUSH && node.type === "ThisExpression";
  return descendants(hook).some(
    (node) => node.type === "ForOfStatement" && node.await && descendants(node).some(pushes),
  );
}

export function endsStream({ name, args }: Site): boolean {
  const [item] = args;
  return (
    STREAM_ENDINGS.has(name) || (name === PUSH && item?.node?.type === "Literal" && item.node.value === null)
  );
}
