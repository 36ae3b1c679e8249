import { MEDIA_TYPES, PREDICATES, TEXT_SEARCHES } from "../apis/conventions.js";
import { SPENT_FLAGS } from "../apis/methods.js";
import { PARSER_TESTS } from "../apis/servers.js";
import { GLOBAL_TYPES, PLAIN_STREAMS } from "../apis/types.js";
import { STREAM } from "../kinds/kind.js";
import type { Machine } from "../machine/machine.js";
import { revive } from "../passes/traverse.js";
import { keyOf, pathOf } from "../syntax/keys.js";
import { type Node, type NodeOf, ancestorsOf, descendants, isInTestOf, unwrap } from "../syntax/nodes.js";
import { isTracked, kindOf, recognise } from "../values/cells.js";
import { mayHaveBody } from "../values/messages.js";
import { type Place, propertySlot } from "../values/properties.js";
import type { State } from "../values/state.js";
import { type Value, only } from "../values/value.js";

// What tests show about a `Request`, a `Response` or a stream: whether it has been read, whether it has a
// body at all, and which other tests it rules out.

/** Syntax that only combines tests, and syntax that acts on their outcome. */
const COMBINES = /^(Binary|Unary|Logical|Chain)Expression$/;
const DECIDES = /^(IfStatement|ConditionalExpression|(Do)?WhileStatement|SwitchStatement)$/;

/** Syntax that passes a value on, or prints it, and decides nothing. */
const PASSES_ON = /^(Property|TemplateLiteral)$/;

/** The states in which a flag such as `bodyUsed` is true and false. `undefined` if `test` is no such flag. */
export function splitOnSpentFlag(m: Machine, test: Node): [State, State] | undefined {
  const whenSpent = test.type === "MemberExpression" ? SPENT_FLAGS.get(keyOf(test) ?? "") : undefined;
  if (test.type !== "MemberExpression" || whenSpent === undefined || !pathOf(test)) return undefined;
  const source = m.evaluate(test.object);
  if (!source.some((ref) => isTracked(ref) && kindOf(ref.cell).stream)) return undefined;
  const [spent, unread] = [m.state.fork(), m.state.fork()];
  revive(unread, source);
  return whenSpent ? [spent, unread] : [unread, spent];
}

/** Whether the outcome of a test only goes into a value, as in `tries = isGet ? 3 : 1`, which cannot be followed. */
function onlyComputes(user: Node): boolean {
  const acts = ({ type }: Node) =>
    /^((Call|New|Await)Expression|(Return|Throw|Continue)Statement)$/.test(type) ||
    (type === "BreakStatement" && user.type !== "SwitchStatement");
  return !DECIDES.test(user.type) || !descendants(user).some(acts);
}

const userOf = (test: Node) => ancestorsOf(test).find(({ type }) => !COMBINES.test(type));

/** Code that asks one of these questions in a way that cannot be followed is trusted to act on the answer. */
export function noteInspection(m: Machine, member: Node, objects: Value, key: string): void {
  if (m.state.passes.size > 0 && PARSER_TESTS.has(key) && isAsked(member)) noteParserTest(m, key);
  const isFlag = SPENT_FLAGS.has(key);
  if (!isFlag && key !== "method" && key !== "body") return;
  const user = userOf(member);
  const isLogged = user?.type === "CallExpression" && user.parent.type === "ExpressionStatement";
  if (!user || isLogged || PASSES_ON.test(user.type)) return;
  if (isFlag) revive(m.state, objects);
  else if (mayHaveBody(m, objects) && onlyComputes(user))
    for (const { cell } of objects) cell.inspected = true;
}

/** Whether code asks about a property. `request.body.id` relies on one, and `{ type: headers["content-type"] }` copies it. */
function isAsked(member: Node): boolean {
  if (keyOf(member) === "content-type") return member.parent?.type !== "Property";
  const tests = (outer: Node) => outer.type === "LogicalExpression" || isInTestOf(outer, member);
  return member.parent?.type !== "MemberExpression" && ancestorsOf(member).some(tests);
}

/** Code that asks what kind of body a request has is trusted to read only those that no parser has taken. */
export function noteParserTest({ state }: Machine, question: string): void {
  if (PARSER_TESTS.has(question.toLowerCase())) state.forget(({ server }) => server?.parsed !== undefined);
}

/** `value instanceof Response` says what a value of no known type may be. */
export function noteClass(m: Machine, test: NodeOf<"BinaryExpression">): void {
  const origin = m.frame.module.scopes.originOf(test.right);
  const name = origin?.from === "" || origin?.from === "stream" ? origin.name : "";
  // A helper that tests for a stream does so for its caller, who may act on the answer.
  const kind = GLOBAL_TYPES.get(name) ?? (m.isExploring && PLAIN_STREAMS.has(name) ? STREAM : undefined);
  const user = kind && pathOf(test.left) && userOf(test);
  if (!user) return;
  const value = recognise(m.evaluate(test.left), kind);
  if (!kind.body && onlyComputes(user)) for (const { cell } of value) cell.inspected = true;
}

/**
 * A call that will give the same answer when it is made again, as a hidden property and the value that it is
 * compared with. `type.includes("json")` is one, and it rules out `type.includes("text/")`.
 */
export function repeatableTest(m: Machine, test: Node): { place: Place; answer: string } | undefined {
  if (test.type !== "CallExpression" || test.arguments.length !== 1) return undefined;
  const [argument] = test.arguments;
  const callee = unwrap(test.callee);
  const asked = (subject: Node, key: string, answer: string) => {
    const cell = only(m.evaluate(subject).filter((ref) => !ref.cell.constant));
    const slot = cell && propertySlot(m, cell, key, undefined);
    return slot && { place: { value: m.state.get(slot), slot }, answer };
  };

  if (argument?.type === "Literal" && callee.type === "MemberExpression") {
    const text = String(argument.value);
    const isMediaType = TEXT_SEARCHES.has(keyOf(callee) ?? "") && MEDIA_TYPES.test(text);
    const header = unwrap(callee.object);
    // The receiver may be a call, as `headers.get("content-type")` is.
    const owner =
      header.type === "CallExpression" && header.callee.type === "MemberExpression"
        ? header.callee.object
        : header;
    const key = `~media ${owner === header ? "" : m.frame.module.textOf(header)}`;
    return isMediaType && pathOf(owner) ? asked(owner, key, text) : undefined;
  }
  const name = pathOf(callee) ?? "";
  const isAboutMessage =
    argument && pathOf(argument) && PREDICATES.test(name) && mayHaveBody(m, m.evaluate(argument));
  return isAboutMessage ? asked(argument, `~${name}`, "yes") : undefined;
}
