import { PROTOCOL_MEMBERS, REPEATED_HOOKS } from "../apis/callbacks.js";
import { RESPONDERS, RUNS_ONCE } from "../apis/conventions.js";
import { ROUTE_EXPORTS } from "../apis/servers.js";
import { serve } from "../calls/handlers.js";
import { capturesSource, holdsSource, makesSource } from "../calls/relevance.js";
import { repeat } from "../flow/loops.js";
import type { EntryKind } from "../machine/context.js";
import type { Machine } from "../machine/machine.js";
import { ITERATOR_KEYS, isPrivate, keyOf, membersOf, pathOf } from "../syntax/keys.js";
import { type Node, isClass, isFunction, returnedBy } from "../syntax/nodes.js";
import { isTracked } from "../values/cells.js";
import { methodOf } from "../values/properties.js";
import { type Cell, type Code, type Value, only, unwritten } from "../values/value.js";

/** Calls a function as unseen code would, and reads the iterators that it makes and returns. */
export function callFromOutside(m: Machine, code: Code, self: Value): Value {
  const since = m.heap.lastId;
  const result = m.call(code, { self: unwritten(self) });
  // A class is explored on its own, so an instance matters only beside another use of its source.
  const mayCollide = m.state.passes.size > 0 || usesSourceTwice(m, code);
  const returned = mayCollide && isFunction(code.node) ? returnedBy(code.node) : [];
  // A returned generator function with parameters is no view: it is meant to be applied to many inputs.
  const isOperator =
    m.context.entryKind === "closure" &&
    isFunction(code.node) &&
    code.node.generator &&
    code.node.params.length > 0;
  m.within({ isReadingForCaller: !isOperator, frame: code.frame }, () =>
    drain(m, result, since, returned.at(-1)),
  );
  return result;
}

function usesSourceTwice({ heap: { frames } }: Machine, { node }: Code): boolean {
  const slots = [...(frames.get(node)?.slots ?? [])];
  return slots.some(
    ([{ references }, { initial }]) =>
      references.length > 1 && initial?.some((ref) => ref.cell.parameter && isTracked(ref)),
  );
}

function drain(m: Machine, value: Value, since: number, returned: Node | undefined, depth = 0): void {
  const made = value.filter(({ cell }) => cell.createdAt > since && !cell.parameter);
  const readable = made.filter(({ cell }) => cell.lazy ?? cell.literal ?? (cell.instanceOf && returned));
  const unread = readable.filter(({ cell }) => ![...m.state.passes].some((pass) => pass.cell === cell));
  // A lazy iterator knows where it was made. An instance is reported at the expression that returns it.
  m.traverse(unread, unread.some(({ cell }) => cell.instanceOf) ? returned : undefined, "full");

  const holder = only(made);
  if (!holder?.literal || depth > 1 || ITERATOR_KEYS.some((key) => holder.slots?.has(key))) return;
  for (const slot of holder.slots?.values() ?? []) drain(m, m.state.peek(slot), since, returned, depth + 1);
}

/** The functions that unseen code can call on a function, an object or a class. */
export function entryPoints(m: Machine, cell: Cell): Code[] {
  if (cell.code && isFunction(cell.code.node)) return [cell.code];
  const type = (cell.instanceOf ?? cell).code?.node;
  const keys = isClass(type)
    ? membersOf(type)
        .filter((member) => !isPrivate(member))
        .map(keyOf)
    : [...(cell.literal ? (cell.slots?.keys() ?? []) : [])];
  const isCalledFreely = (key: string) =>
    !key.startsWith("Symbol.") && !PROTOCOL_MEMBERS.has(key) && !REPEATED_HOOKS.has(key);
  return keys.flatMap((key) => (key && isCalledFreely(key) && methodOf(m, cell, key)) || []);
}

/** Calls each entry point of a value twice, to see whether the second call comes up short. */
export function callTwice(m: Machine, value: Value, entryKind: EntryKind): void {
  for (const ref of value) {
    const self = ref.cell.code && isFunction(ref.cell.code.node) ? [] : [ref];
    for (const code of entryPoints(m, ref.cell)) {
      if (code.frame.module !== m.linted) continue;
      const mayKeepOne =
        m.linted.scopes.captures(code.node).some((use) => use.isWrite()) && makesSource(m, [ref]);
      if (!(mayKeepOne || holdsSource(m, self) || capturesSource(m, code))) continue;
      const state = m.heap.closures.get(code.node)?.state.lasting(m.state) ?? m.state.fork();
      const twice = () => {
        const before = m.flow.passCount;
        m.state.forget((pass) => entryKind !== "closure" || ref.exempt?.has(pass) === true);
        m.flow.count("round");
        if (entryKind === "export" && isRouteExport(code))
          return repeat(m, () => serve(m, code, () => m.call(code, { self: unwritten(self) })));
        callFromOutside(m, code, self);
        m.flow.count("round");
        if (m.flow.passCount > before) callFromOutside(m, code, self);
      };
      m.flow.isolated(state, () => m.within({ entryKind }, twice));
    }
  }
}

function isRouteExport({ node }: Code): boolean {
  const id = node.parent.type === "VariableDeclarator" ? node.parent.id : node.id;
  const responder = isFunction(node) && node.params[1] && pathOf(node.params[1]);
  return (
    RESPONDERS.test(responder || "") || ROUTE_EXPORTS.test((id && pathOf(id)) ?? keyOf(node.parent) ?? "")
  );
}

/** The values that a module exports, in either module system. */
export function exportedValues(m: Machine, program: Node): Value[] {
  const { scopes } = m.linted;
  const made = (node: Node): Value => {
    const cell = m.heap.closures.get(node)?.cell;
    if (cell) return [{ cell }];
    return node.type === "Identifier" || node.type === "ObjectExpression" ? m.evaluate(node) : [];
  };
  // `memo(Component)` and `traced(handler)` give a function that calls the one they were given.
  const wrappedBy = (call: Node | null): Node[] => {
    if (
      call?.type !== "CallExpression" ||
      !call.arguments.some((arg) => holdsSource(m, made(arg))) ||
      RUNS_ONCE.test(pathOf(call.callee) ?? "")
    )
      return [];
    return m.linted.types?.typeAt(call)?.getCallSignatures().length ? call.arguments : [];
  };
  const exportedBy = (statement: Node): Node[] => {
    if (statement.type === "ExportDefaultDeclaration")
      return [statement.declaration, ...wrappedBy(statement.declaration)];
    if (statement.type === "ExportNamedDeclaration" && !statement.source) {
      const { declaration, specifiers } = statement;
      if (declaration?.type === "VariableDeclaration")
        return declaration.declarations.flatMap(({ id, init }) => [id, ...wrappedBy(init)]);
      return declaration ? [declaration] : specifiers.map(({ local }) => local);
    }
    const assigned = statement.type === "ExpressionStatement" ? statement.expression : undefined;
    if (assigned?.type !== "AssignmentExpression") return [];
    const isExport =
      /^(module\.)?exports\b/.test(pathOf(assigned.left) ?? "") && scopes.originOf(assigned.left);
    return isExport ? [assigned.right] : [];
  };
  return program.type === "Program" ? program.body.flatMap(exportedBy).map(made) : [];
}
