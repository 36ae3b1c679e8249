import { TESTS_MESSAGE } from "../apis/types.js";
import { entryPoints } from "../explore/outside-callers.js";
import { mayBeOneShot } from "../kinds/kind.js";
import type { Machine } from "../machine/machine.js";
import { hasUsedBody } from "../passes/hand-over.js";
import { keyOf } from "../syntax/keys.js";
import { isClass, isFunction } from "../syntax/nodes.js";
import { codeCell, described, fresh, kindOf, narrowed } from "../values/cells.js";
import { mayHaveBody } from "../values/messages.js";
import { baseOf, codeOf, methodOf } from "../values/properties.js";
import {
  type Argument,
  type Cell,
  type Code,
  type Pass,
  type Ref,
  type Value,
  only,
  unwritten,
} from "../values/value.js";
import { construct } from "./follow.js";
import { runBuiltHandler } from "./handlers.js";
import { holdsSource, makesSource, readsBody, steersCaller } from "./relevance.js";
import type { Site } from "./site.js";

/** Syntax that uses a value at once, and leaves no way to get at it again. */
const USED_UP = /^(Member|Binary|Unary|If|ForOf|Spread|Template|Throw|Yield|While)/;

/** The work after which a function in another file that was given a message has no more of its calls followed. */
const MESSAGE_FUEL = 800;

/** A helper that is called for its effect may throw, and so keep a used message from going any further. */
function mayRefuse(m: Machine, { node, callee, target }: Site): boolean {
  const user = node.parent.type === "AwaitExpression" ? node.parent : node;
  if (user.parent.type !== "ExpressionStatement" || !hasUsedBody(m)) return false;
  const local = only(target)?.code;
  const declarations = m.frame.module.types?.declarationsOf(callee) ?? [];
  return /\bthrow\b/.test(local?.frame.module.textOf(local.node) ?? declarations.at(-1)?.getText() ?? "");
}

/** Why a call's body is worth reading: for what it does to a source, or for a source or a handler that it gives. */
function reasonToFollow(m: Machine, site: Site): "effect" | "result" | "builder" | undefined {
  const { node, callee, target, self, args } = site;
  const involved = [target, self?.value ?? [], ...args.map(({ value }) => value)];
  if (involved.some((value) => holdsSource(m, value))) return "effect";
  const local = only(target)?.code;
  const isSetUp =
    m.frame.node.type === "Program" ||
    m.frame.node.type === "ClassBody" ||
    keyOf(m.frame.node.parent ?? node) === "constructor";
  if (m.isExploring && (isSetUp || local) && args.some(({ value }) => readsBody(m, value))) return "builder";
  // A helper may find that it was given a message, and a factory may give a reader of messages.
  if (local && (isSetUp || TESTS_MESSAGE.test(local.frame.module.textOf(local.node))) && readsBody(m, target))
    return "effect";
  if (m.state.passes.size > 0 && ((local && steersCaller(local)) || mayRefuse(m, site))) return "effect";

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
  if (!local && !types) return undefined;
  const makesOne = involved.some((value) => makesSource(m, value));
  if (local || !types) return makesOne && (!types || types.mayCarrySource(node)) ? "result" : undefined;

  // Finding a callee's declaration costs the compiler far less than checking the call.
  if ((!makesOne && USED_UP.test(node.parent.type)) || !types.isInProgram(callee)) return undefined;
  // Only its body tells whether a function declared to give an `Iterable` gives a generator.
  const mayGiveOne = makesOne ? types.mayCarrySource(node) : types.kindAt(node).passes === "unproven";
  return mayGiveOne ? "result" : undefined;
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
      const result = m.call(method, { site: node, self: unwritten(instance) });
      if (only(result)?.lazy) m.traverse(result, undefined, "full");
    };
    m.flow.isolated(m.state.fork(), () => m.within({ stack }, use));
  }
}

/** The method behind an interface, which is looked for only if it is given a message. */
function implementationFor(m: Machine, { callee, args }: Site): Cell | undefined {
  const found = args.some(({ value }) => mayHaveBody(m, value)) && m.frame.module.implementationOf(callee);
  return found ? codeCell(m, { node: found.node, frame: m.heap.topFrame(found.module) }) : undefined;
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
  const found = reason && (codeOf(m, target, callee) ?? implementationFor(m, site));
  if (!found?.code || (isClass(found.code.node) && found.code.node.declare)) return undefined;

  const { code } = found;
  // After a spread, nothing says which parameter gets which value.
  const spread = args.findIndex((argument) => argument.node?.type === "SpreadElement");
  const unknown = Array.from({ length: 8 }, () => unwritten([]));
  const given = { site: node, self, args: spread < 0 ? args : [...args.slice(0, spread), ...unknown] };
  if (node.type === "NewExpression") {
    const instance = fresh(m, node, { instanceOf: found });
    if (isClass(code.node)) construct(m, found, instance, given);
    else m.call(code, { ...given, self: unwritten(instance) });
    tryMethods(m, instance, code, site);
    return instance;
  }
  const written =
    isFunction(code.node) && !m.frame.module.types ? code.node.returnType?.typeAnnotation : undefined;
  const result = m.budget.limitedTo(fuelFor(m, code, site), () => m.call(code, given));
  if (reason === "builder") m.budget.limitedTo(2 * MESSAGE_FUEL, () => runBuiltHandler(m, node, result));
  if (reason === "result") noteIfNoSource(m, code, site, result);
  return narrowed(m, described(m, result, node, written), node);
}
