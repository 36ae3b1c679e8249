import { entryPoints } from "../explore/outside-callers.js";
import { mayBeOneShot } from "../kinds/kind.js";
import type { Machine } from "../machine/machine.js";
import { isClass, isFunction } from "../syntax/nodes.js";
import { described, fresh, kindOf, narrowed } from "../values/cells.js";
import { mayHaveBody } from "../values/messages.js";
import { baseOf, codeOf, methodOf } from "../values/properties.js";
import { type Argument, type Code, type Pass, type Ref, type Value, only } from "../values/value.js";
import { construct } from "./follow.js";
import { holdsSource, makesSource, steersCaller } from "./relevance.js";
import type { Site } from "./site.js";

/** Syntax that uses a value at once, and leaves no way to get at it again. */
const USED_UP = /^(Member|Binary|Unary|If|ForOf|Spread|Template|Throw|Yield|While)/;

/** The work after which a function in another file that was given a message has no more of its calls followed. */
const MESSAGE_FUEL = 800;

/** Why a call's body is worth reading: for what it does to a source, or only for the one that it may give. */
function reasonToFollow(
  m: Machine,
  { node, callee, target, self, args }: Site,
): "effect" | "result" | undefined {
  const involved = [target, self?.value ?? [], ...args.map(({ value }) => value)];
  if (involved.some((value) => holdsSource(m, value))) return "effect";
  const local = only(target)?.code;
  if (local && m.state.passes.size > 0 && steersCaller(local)) return "effect";

  const { types } = m.frame.module;
  if (node.parent.type === "ExpressionStatement") {
    const mayFillField = self?.value.some(({ cell }) => cell.instanceOf) === true && makesSource(m, target);
    return mayFillField ? "effect" : undefined;
  }
  // Recursion gives nothing that its base case does not.
  if (
    local &&
    (m.heap.functionsWithNoSource.has(local.node) ||
      m.context.stack.some(({ code }) => code.node === local.node))
  )
    return undefined;
  if (local)
    return involved.some((value) => makesSource(m, value)) && (!types || types.mayCarrySource(node))
      ? "result"
      : undefined;

  // Finding a callee's declaration costs the compiler far less than checking the call.
  if (!types) return undefined;
  const makesOne = involved.some((value) => makesSource(m, value));
  if ((!makesOne && USED_UP.test(node.parent.type)) || !types.isInProgram(callee)) return undefined;
  // Only its body tells whether a function declared to give an `Iterable` gives a generator.
  return (makesOne ? types.mayCarrySource(node) : types.kindAt(node).passes === "unproven")
    ? "result"
    : undefined;
}

/** Every endpoint of an SDK hands its request to one client, and each would pay for reading all of that. */
function fuelFor(m: Machine, { frame }: Code, { args }: Site): number {
  const takesMessage = frame.module !== m.linted && args.some(({ value }) => mayHaveBody(m, value));
  return takesMessage ? MESSAGE_FUEL : Infinity;
}

/** Remembers a function that gave nothing of interest, if no other arguments could have changed that. */
function noteIfNoSource(m: Machine, { node }: Code, { self, args }: Site, result: Value): void {
  const isPlain = ({ cell }: Ref) =>
    !(cell.code ?? cell.slots ?? cell.instanceOf) && !mayBeOneShot(kindOf(cell));
  const isTelling = ({ value }: Argument) =>
    value.some(({ cell }) => cell.constant ?? cell.code ?? cell.literal);
  if (!self && !args.some(isTelling) && result.length > 0 && result.every(isPlain))
    m.heap.functionsWithNoSource.add(node);
}

/** An object that is given a spent iterator comes up short whenever one of its methods reads it. */
function tryMethods(m: Machine, instance: Value, code: Code, { node, args }: Site): void {
  const object = only(instance);
  const isSpent = ({ cell, reported }: Pass) =>
    !reported &&
    kindOf(cell).passes === "one" &&
    !kindOf(cell).stream &&
    args.some(({ value }) => only(value) === cell);
  const spent = [...m.state.passes].filter(isSpent);
  if (!object || !spent.some((pass) => pass.within?.site !== node)) return;

  const stack = [...m.context.stack, { code, site: node, caller: m.frame.module, inputs: args }];
  const fields = [...(object.slots?.keys() ?? [])].flatMap((key) => methodOf(m, object, key) ?? []);
  for (const method of [...fields, ...entryPoints(m, object)]) {
    const use = () => {
      const result = m.call(method, { site: node, self: { node: undefined, value: instance } });
      if (only(result)?.lazy) m.traverse(result, undefined, "full");
    };
    m.flow.isolated(m.state.fork(), () => m.within({ stack }, use));
  }
}

/** Reads the callee's body, if the program has it and the call involves a source. */
export function applySeen(m: Machine, site: Site): Value | undefined {
  const { node, callee, target, self, args } = site;
  if (callee.type === "Super") {
    const isGivenSource = args.some(({ value }) => holdsSource(m, value));
    const base = m.frame.owner && baseOf(m, m.frame.owner, isGivenSource);
    if (base) construct(m, base, m.frame.self, { site: node, args });
    return base && [];
  }

  const reason = reasonToFollow(m, site);
  const found = reason && codeOf(m, target, callee);
  if (!found?.code || (isClass(found.code.node) && found.code.node.declare)) return undefined;

  // After a spread, nothing says which parameter gets which value.
  const spread = args.findIndex((argument) => argument.node?.type === "SpreadElement");
  const unknown = Array.from({ length: 8 }, () => ({ node: undefined, value: [] }));
  const given = { site: node, self, args: spread < 0 ? args : [...args.slice(0, spread), ...unknown] };
  if (node.type === "NewExpression") {
    const instance = fresh(m, node, { instanceOf: found });
    if (isClass(found.code.node)) construct(m, found, instance, given);
    else m.call(found.code, { ...given, self: { node: undefined, value: instance } });
    tryMethods(m, instance, found.code, site);
    return instance;
  }
  const written =
    isFunction(found.code.node) && !m.frame.module.types
      ? found.code.node.returnType?.typeAnnotation
      : undefined;
  const { code } = found;
  const result = m.budget.limitedTo(fuelFor(m, code, site), () => m.call(code, given));
  if (reason === "result") noteIfNoSource(m, found.code, site, result);
  return narrowed(m, described(m, result, node, written), node);
}
