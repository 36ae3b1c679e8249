import { INTERCEPTORS } from "../apis/functions.js";
import type { Machine } from "../machine/machine.js";
import { traverseAs } from "../passes/traverse.js";
import { keyOf } from "../syntax/keys.js";
import { descendants } from "../syntax/nodes.js";
import { fresh, isTracked } from "../values/cells.js";
import { holding } from "../values/properties.js";
import { type Argument, type Value, only, unwritten } from "../values/value.js";
import { bodyIn } from "./requests.js";
import type { Site } from "./site.js";

/** Keeps hooks for a client's later requests: on the client that the call makes, or the one that it is called on. */
export function addRetryHooks(m: Machine, { node, callee }: Site, hooks: readonly Argument[]): Value {
  const made = fresh(m, node);
  const owner = descendants(callee).find((member) => keyOf(member) === INTERCEPTORS);
  const client = only(owner?.type === "MemberExpression" ? m.evaluate(owner.object) : made);
  if (client) client.retryHooks = [...(client.retryHooks ?? []), ...hooks];
  return made;
}

/** Runs the hooks that can send `sources` again: from the `config` of their first parameter, or by calling the second. */
export function runRetryHooks(
  m: Machine,
  { self, target }: Site,
  own: readonly Argument[],
  sources: readonly Argument[],
): void {
  const resends = sources.flatMap(({ value }) => value);
  if (!resends.some(isTracked)) return;
  const hooks = [...own, ...(only(self?.value ?? target)?.retryHooks ?? [])];
  for (const code of hooks.flatMap(({ value }) => only(value)?.code ?? [])) {
    if (m.context.stack.some((call) => call.code === code)) continue;
    const failure = holding(m, "config", holding(m, "data", resends));
    const args = [failure, fresh(m, undefined, { resends })].map(unwritten);
    m.flow.isolated(m.state.fork(), () => m.call(code, { args }));
  }
}

export function noteRetry(m: Machine, { node, target, args: [options] }: Site): void {
  const value = only(target)?.resends;
  if (value && bodyIn(m, options) === "none") traverseAs(m, { sent: true }, { node, value });
}
