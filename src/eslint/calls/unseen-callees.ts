import { CACHE_WRITES, COMMANDS, ONLY_LOOKS, REFILLS, TAKES_START } from "../apis/conventions.js";
import { type KnownCallee, SENDS_COMMAND, knownCallee } from "../apis/functions.js";
import { ADDERS } from "../apis/methods.js";
import { kindOfName } from "../apis/types.js";
import type { Machine } from "../machine/machine.js";
import { readWrapper, traverseAs } from "../passes/traverse.js";
import type { Module } from "../program/module.js";
import { pathOf } from "../syntax/keys.js";
import { isClass } from "../syntax/nodes.js";
import { fresh, isStandardInputCell, isTracked, kindOf } from "../values/cells.js";
import { awaited, promiseOf } from "../values/promises.js";
import { type Value, only } from "../values/value.js";
import { noteRoute, readThroughCache } from "./body-parsers.js";
import { callBackFrom } from "./callbacks.js";
import { applyHandler } from "./handlers.js";
import { applyKnown, command, sendCommand } from "./known-callees.js";
import { nestedIn } from "./paths.js";
import { holdsSource } from "./relevance.js";
import { answersAtOnce, declaresTraversal, writtenSignature } from "./signatures.js";
import type { Site } from "./site.js";

export function opaqueResult(m: Machine, { node, callee, target }: Site): Value {
  const { module } = m.frame;
  if (node.type === "CallExpression") {
    const annotation = writtenSignature(module, callee)?.returnType?.typeAnnotation;
    // Whoever supplies a callback supplies its result.
    return fresh(m, node, { annotation, parameter: only(target)?.parameter });
  }
  const type = only(target);
  if (isClass(type?.code?.node)) return fresh(m, node, { instanceOf: type });
  return fresh(m, node, {
    kind: module.types ? undefined : kindOfName(pathOf(callee) ?? "", m.settings.oneShotTypes),
  });
}

function knownByDeclaration({ types }: Module, { node, callee }: Site): KnownCallee | undefined {
  const isCache = CACHE_WRITES.test(pathOf(callee) ?? "") && !types?.resolvedKindAt(node);
  const origins = isCache ? [{ from: "", name: "Cache.put" }] : (types?.originsOf(node) ?? []);
  return origins.map(knownCallee).find(Boolean);
}

/** Goes by the package that declares the callee, or else by its name and its declared types. */
export function applyUnseen(m: Machine, site: Site): Value {
  const { node, callee, name, self, args } = site;
  const { module } = m.frame;
  const sources = args.flatMap((argument, index) =>
    (argument.value.some((ref) => ref.cell.literal || isTracked(ref)) ? nestedIn(m, argument.value) : [])
      .filter(({ value }) => value.some(isTracked))
      .map((part) => ({ ...part, node: argument.node, index })),
  );
  const known = sources.length > 0 && knownByDeclaration(m.frame.module, site);
  if (known) return applyKnown(m, site, known);

  applyHandler(m, site);
  noteRoute(m, site);
  readThroughCache(m, site);
  const path = pathOf(callee);
  if (!ONLY_LOOKS.test(path ?? "")) for (const { value } of sources) readWrapper(m, value);
  const read = sources.filter(({ index, keys, value }) => {
    // Prompts and terminals are given standard input again and again, and take only a line or a key.
    if (value.some(({ cell }) => isStandardInputCell(m, cell))) return false;
    const isAsync = value.every(({ cell }) => kindOf(cell).async && !kindOf(cell).syncOrAsync);
    return declaresTraversal(module, node, index, keys) && !(isAsync && answersAtOnce(module, node));
  });
  if (node.type === "NewExpression" && COMMANDS.test(name) && read.length > 0) return command(m, node, read);
  const readDetails = { sent: true, assumedReader: path ?? name };
  for (const source of read) traverseAs(m, readDetails, source, TAKES_START.test(name) ? "early" : "full");
  if (name === SENDS_COMMAND && args[0]) sendCommand(m, args[0]);
  const results = callBackFrom(m, site);
  if (path === "Promise.resolve" && args[0] && sources.length > 0) return promiseOf(m, node, args[0].value);
  if (name === "then" && holdsSource(m, results)) return promiseOf(m, node, awaited(m, results, node));

  const object = self && REFILLS.test(name) ? only(self.value) : undefined;
  // An inherited `push` or `add` takes an item, and leaves the subclass's fields alone.
  if (object && !(ADDERS.has(name) && self?.node?.type === "ThisExpression")) {
    if (m.context.watch && object.createdAt <= m.context.watch.since) m.context.watch.stores = true;
    for (const slot of object.slots?.values() ?? []) m.state.set(slot, slot.make());
  }
  return opaqueResult(m, site);
}
