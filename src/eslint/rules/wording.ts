import { isInOneCall } from "../passes/record.js";
import { whereTrailsPart } from "../passes/trail.js";
import type { Module } from "../program/module.js";
import { keyOf, methodCalledOn, pathOf } from "../syntax/keys.js";
import { type Node, childrenOf, contains, enclosing, isFunction, unwrap } from "../syntax/nodes.js";
import { kindOf } from "../values/cells.js";
import type { Cell, Pass, Reuse } from "../values/value.js";
import type { Analysis } from "./analysis.js";

const MAX_NAME_LENGTH = 40;

/** A chain of names and calls. Arguments that are more than a name are left out. */
function outline(expression: Node): string | undefined {
  const node = unwrap(expression);
  if (node.type === "AwaitExpression") return outline(node.argument);
  if (node.type === "MemberExpression") {
    const object = outline(node.object);
    return (
      object && (node.computed ? `${object}[${pathOf(node.property) ?? "…"}]` : `${object}.${keyOf(node)}`)
    );
  }
  if (node.type !== "CallExpression" && node.type !== "NewExpression") return pathOf(node);
  const callee = outline(node.callee);
  const args = node.arguments.map(pathOf);
  const list = args.every(Boolean) ? args.join(", ") : "…";
  return callee && `${node.type === "NewExpression" ? "new " : ""}${callee}(${list})`;
}

/** What the reader of the reported place calls a value. */
export function nameOf(module: Module, { naming, node, module: madeIn }: Cell, at: Node): string {
  const isField = (path: string | undefined) =>
    naming && path?.replace(/\.[_#]/, ".").endsWith(`.${naming.name.replace(/^[_#]/, "")}`);
  const here = [at, ...childrenOf(at)].map(pathOf).find(isField);
  if (here) return here;
  // A name from another file, or from inside another function, would mean nothing here.
  const scope = naming && module.scopes.variableOf(naming.target)?.scope.variableScope;
  const isInSight =
    naming?.module === module && (!scope || scope.block === module.ast || contains(scope.block, at));
  const made = madeIn === module ? node : undefined;
  const candidates = [
    made?.type === "MemberExpression" && pathOf(made),
    isInSight && naming.name,
    made && contains(enclosing(made, isFunction) ?? module.ast, at) && outline(made),
    outline(at),
    made && outline(made),
  ];
  return (
    candidates.find((name): name is string => Boolean(name) && String(name).length <= MAX_NAME_LENGTH) ??
    "value"
  );
}

export function calleeName(callee: Node): string {
  return pathOf(callee) ?? keyOf(unwrap(callee)) ?? "the callee";
}

/** How to make a value readable twice. `passes` show whether its readers need a real stream. */
export function cureFor(cell: Cell, ...passes: Pass[]): string {
  const { cure, async, stream, syncOrAsync } = kindOf(cell);
  const own = passes[0]?.server?.cure ?? cure;
  if (own) return own;
  if (stream && passes.some(({ sent, flow, site }) => sent ?? flow ?? (site && methodCalledOn(site))))
    return "keep it with replayAsync() and give each reader its own toStream() or toNodeStream()";
  return async || syncOrAsync
    ? "wrap it in toReiterableAsync()"
    : "collect it into an array or wrap it in toReiterable()";
}

/** The sentences that say what a report rests on, beyond the `shown` places of its own file. */
export function evidenceFor(analysis: Analysis, passes: readonly Pass[], shown: readonly Node[]): string {
  const known = shown.map((node) => analysis.locate(node));
  const placeOf = ({ site }: Pass) => (site ? [analysis.locate(site)] : []);
  const isInCallee = (pass: Pass) => pass.within !== undefined || pass.trail.length > 1;
  const isNews = passes
    .filter(isInCallee)
    .flatMap(placeOf)
    .some((place) => !known.includes(place));
  const places = [...new Set(passes.flatMap(placeOf))];
  const assumed = [
    ...new Set(
      passes.flatMap(({ assumedReader }) =>
        assumedReader === undefined ? [] : [assumedReader ? `\`${assumedReader}\`` : "the callee"],
      ),
    ),
  ];

  const where = isNews ? ` It is read at ${places.join(" and ")}.` : "";
  if (assumed.length === 0) return where;
  return `${where} This rests on the signature of ${assumed.join(" and ")} alone. If that does not traverse it, add it to \`nonTraversingCallees\`.`;
}

export interface Description {
  /** A later pass, one place that runs again, or a callee that makes both passes. */
  readonly shape: "again" | "repeated" | "callee";
  readonly node: Node;
  /** Where the first pass shows. */
  readonly earlier: Node;
  readonly data: { name: string; line: number; callee: string; evidence: string };
}

export function describeReuse(
  analysis: Analysis,
  reuse: Reuse,
  cell: Cell = reuse.second.cell,
): Description | undefined {
  const { first, second } = reuse;
  const parting = whereTrailsPart(first, second);
  if (!parting) return undefined;
  const [earlier, node] = parting;
  const call = isInOneCall(reuse) ? second.within?.site : undefined;
  const isCall = call?.type === "CallExpression" || call?.type === "NewExpression";
  const callee = call && calleeName(isCall ? call.callee : call);
  return {
    shape: earlier !== node ? "again" : callee ? "callee" : "repeated",
    node,
    earlier,
    data: {
      name: nameOf(analysis.module, cell, node),
      line: analysis.lineOf(earlier),
      callee: callee ?? "",
      evidence: evidenceFor(analysis, [first, second], parting),
    },
  };
}
