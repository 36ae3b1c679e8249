import { assumeCollection } from "../flow/conditions.js";
import { ITERATOR, RESUMABLE, kindOfName } from "../kinds/kind.js";
import { pipe } from "../passes/traverse.js";
import { watchFactory } from "../passes/watch.js";
import { pathOf } from "../syntax/keys.js";
import { isClass } from "../syntax/nodes.js";
import { fresh, isTracked, kindOf } from "../values/cells.js";
import type { Machine } from "../values/machine.js";
import { type Value, only } from "../values/value.js";
import { callAllBack, runsOf } from "./callbacks.js";
import { type KnownCallee } from "./known-callees.js";
import { declaresTraversal, writtenSignature } from "./signatures.js";
import type { Site } from "./site.js";

/** Methods after which an object's properties may hold other values. */
const REFILLS =
  /^(reset|rewind|reopen|refresh|reload|restart|open|load|init|set([A-Z].*)?|(un)?shift|push|pop|splice|sort|reverse|add|delete|clear)$/;

export function opaqueResult(m: Machine, { node, callee, target }: Site): Value {
  const { module } = m.frame;
  if (node.type === "CallExpression") {
    return fresh(m, node, { annotation: writtenSignature(module, callee)?.returnType?.typeAnnotation });
  }
  const type = only(target);
  if (isClass(type?.code?.node)) return fresh(m, node, { instanceOf: type });
  return fresh(m, node, {
    kind: module.types ? undefined : kindOfName(pathOf(callee) ?? "", m.settings.oneShotTypes),
  });
}

/** Goes by the callee's name and declared types. */
export function applyUnseen(m: Machine, site: Site): Value {
  const { node, name, self, args } = site;
  const { module } = m.frame;
  const extent = /^(take|first|head)/.test(name) ? "early" : "full";
  args.forEach(({ node: argument, value }, index) => {
    if (value.some(isTracked) && declaresTraversal(module, node, index))
      m.traverse(m, value, argument, extent);
    const options = only(value);
    for (const [key, slot] of options?.literal ? (options.slots ?? []) : []) {
      const field = m.state.peek(slot);
      if (field.some(isTracked) && declaresTraversal(module, node, index, key))
        m.traverse(m, field, argument, extent);
    }
  });

  const isItemFirst = !name.startsWith("reduce");
  callAllBack(m, args, runsOf(name, node), isItemFirst ? self?.value : undefined);

  const object = self && REFILLS.test(name) ? only(self.value) : undefined;
  if (object) {
    if (m.watch && object.born <= m.watch.since) m.watch.stores = true;
    for (const slot of object.slots?.values() ?? []) m.state.set(slot, slot.make());
  }
  return opaqueResult(m, site);
}

export function applyKnown(
  m: Machine,
  site: Site,
  { reads, sends, proves, restarts, gives }: KnownCallee,
): Value {
  const { node, name, args } = site;
  const [first, second] = args;
  if (first?.node) {
    if (reads === "pipe") pipe(m, first.value, first.node);
    else if (reads) m.traverse(m, first.value, first.node, reads);
    if (proves && pathOf(first.node)) assumeCollection(m, m.state, first.node);
    if (restarts) watchFactory(m, first.value);
  }
  if (sends && second) {
    const body = only(second.value)?.slots?.get("body");
    if (body) m.traverse(m, m.state.get(body), second.node, "full");
  }
  if (!restarts) callAllBack(m, args, runsOf(name, node));
  // `Iterator.from` hands back a built-in iterator as it is, so that one still cannot be closed.
  const isBuiltIn =
    name === "from" &&
    gives === ITERATOR &&
    !first?.value.some((ref) => isTracked(ref) && !kindOf(ref.cell).resumable);
  return fresh(m, node, { kind: isBuiltIn ? RESUMABLE : gives });
}
