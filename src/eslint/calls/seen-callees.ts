import { isClass, isFunction } from "../syntax/nodes.js";
import { described, fresh, narrowed } from "../values/cells.js";
import type { Machine } from "../values/machine.js";
import { baseOf, codeOf } from "../values/properties.js";
import { type Value, only } from "../values/value.js";
import { construct } from "./follow.js";
import { holdsSource, makesSource, steersCaller } from "./relevance.js";
import type { Site } from "./site.js";

/** Syntax that uses a value at once, and leaves no way to get at it again. */
const USED_UP = /^(Member|Binary|Unary|If|ForOf|Spread|Template|Throw|Yield|While)/;

function isWorthFollowing(m: Machine, { node, target, self, args }: Site): boolean {
  const involved = [target, self?.value ?? [], ...args.map(({ value }) => value)];
  if (involved.some((value) => holdsSource(m, value))) return true;
  const local = only(target)?.code;
  if (local && m.state.passes.size > 0 && steersCaller(local)) return true;

  const { types } = m.frame.module;
  if (node.parent.type === "ExpressionStatement")
    return self?.value.some(({ cell }) => cell.instanceOf) === true && makesSource(m, target);
  if (involved.some((value) => makesSource(m, value))) return !types || types.mayCarrySource(node);
  // Only its body tells whether a function declared to give an `Iterable` gives a generator.
  return !local && !USED_UP.test(node.parent.type) && types?.kindAt(node).passes === "unproven";
}

/** Reads the callee's body, if the program has it and the call involves a source. */
export function applySeen(m: Machine, site: Site): Value | undefined {
  const { node, callee, target, self, args } = site;
  if (callee.type === "Super") {
    const base =
      m.frame.owner &&
      baseOf(
        m,
        m.frame.owner,
        args.some(({ value }) => holdsSource(m, value)),
      );
    if (base) construct(m, base, m.frame.self, { site: node, args });
    return base && [];
  }

  const found = isWorthFollowing(m, site) ? codeOf(m, target, callee) : undefined;
  if (!found?.code) return undefined;

  // After a spread, nothing says which parameter gets which value.
  const spread = args.findIndex((argument) => argument.node?.type === "SpreadElement");
  const unknown = Array.from({ length: 8 }, () => ({ node: undefined, value: [] }));
  const given = { site: node, self, args: spread < 0 ? args : [...args.slice(0, spread), ...unknown] };
  if (node.type === "NewExpression") {
    const instance = fresh(m, node, { instanceOf: found });
    if (isClass(found.code.node)) construct(m, found, instance, given);
    else m.call(m, found.code, { ...given, self: { node: undefined, value: instance } });
    return instance;
  }
  const written =
    isFunction(found.code.node) && !m.frame.module.types
      ? found.code.node.returnType?.typeAnnotation
      : undefined;
  return narrowed(m, described(m, m.call(m, found.code, given), node, written), node);
}
