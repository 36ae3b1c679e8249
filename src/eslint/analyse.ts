import { call } from "./calls/follow.js";
import { explore } from "./explore/explore.js";
import { branch } from "./flow/conditions.js";
import { evaluate } from "./flow/expressions.js";
import { execute } from "./flow/statements.js";
import type { Finding } from "./machine/findings.js";
import { Machine } from "./machine/machine.js";
import type { Settings } from "./options.js";
import { traverse } from "./passes/traverse.js";
import type { Module } from "./program/module.js";

/**
 * The one analysis under all the rules: an abstract interpreter that follows values, not names.
 *
 * It walks the syntax itself and does not use ESLint's code paths. Those exist only for the linted file,
 * while callees are in any file, and they lead into `catch` only from the start and the end of a `try`
 * block, which loses the failed attempt in `try { return send(body) } catch { return send(body) }`.
 */
export function analyse(linted: Module, settings: Settings): Finding[] {
  const m = new Machine(linted, settings, { evaluate, execute, branch, call, traverse });
  explore(m);
  return m.findings;
}
