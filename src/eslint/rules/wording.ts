import { partingOf } from "../passes/trail.js";
import type { Module } from "../program/module.js";
import { pathOf } from "../syntax/keys.js";
import type { Node } from "../syntax/nodes.js";
import { kindOf } from "../values/cells.js";
import type { Cell, Pass } from "../values/value.js";

const MAX_QUOTED = 40;

/** What the reader calls a value: its name at the reported place, or else the code that made it. */
export function nameOf({ home, node, module }: Cell, at?: Node): string {
  const here = at && pathOf(at);
  if (home && here?.endsWith(`.${home.name}`)) return here;
  const text =
    (node?.type === "MemberExpression" && pathOf(node)) ||
    home?.name ||
    (node && (pathOf(node) ?? module.textOf(node))) ||
    "";
  const [line = ""] = text.split("\n");
  return text.length <= MAX_QUOTED && line === text ? text : `${line.slice(0, MAX_QUOTED - 1)}…`;
}

export function cureFor(cell: Cell): string {
  return kindOf(cell).async
    ? "wrap it in toReiterableAsync()"
    : "collect it into an array or wrap it in toReiterable()";
}

export interface Reuse {
  /** A later pass, one place that runs again, or a callee that makes both passes. */
  readonly shape: "again" | "repeated" | "callee";
  readonly node: Node;
  readonly data: { name: string; line: number; callee: string };
}

export function describeReuse(module: Module, first: Pass, second: Pass): Reuse | undefined {
  const parting = partingOf(first, second);
  if (!parting) return undefined;
  const [earlier, node] = parting;
  const call = first.within === second.within ? second.within?.site : undefined;
  const isCall = call?.type === "CallExpression" || call?.type === "NewExpression";
  const callee = isCall ? (pathOf(call.callee) ?? "the callee") : call && module.textOf(call);
  const shape = earlier !== node ? "again" : callee ? "callee" : "repeated";
  return {
    shape,
    node,
    data: { name: nameOf(second.cell, node), line: earlier.loc.start.line, callee: callee ?? "" },
  };
}
