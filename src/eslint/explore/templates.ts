import { TEMPLATE_SUPPLIERS } from "../apis/frameworks.js";
import { callAllBack } from "../calls/callbacks.js";
import { checkRendered } from "../calls/kept-results.js";
import { partsAt } from "../calls/paths.js";
import type { Machine } from "../machine/machine.js";
import { keyOf } from "../syntax/keys.js";
import { type NodeOf, childrenOf } from "../syntax/nodes.js";
import { type TemplateCode, templateCodeOf } from "../syntax/templates.js";
import { type Value, only } from "../values/value.js";
import { slotOf } from "../values/variables.js";

/** Runs each piece of a component's template twice, after its script, as two renders would. */
export function exploreTemplate(m: Machine): void {
  const pieces = templateCodeOf(m.linted.ast);
  const supplied = pieces.length > 0 ? suppliedObjects(m) : [];
  for (const piece of pieces) {
    for (const id of piece.freeNames) m.heap.templateNames.set(id, () => lookUp(m, id, supplied));
    m.budget.refill();
    m.flow.isolated(m.state.fork(), () => {
      for (let render = 0; render < 2; render++) {
        m.flow.count("round");
        m.within({ entryKind: "template" }, () => run(m, piece));
      }
    });
  }
}

function run(m: Machine, { role, nodes }: TemplateCode): void {
  for (const node of nodes) {
    if (node.type.endsWith("Statement")) {
      m.execute(node);
      continue;
    }
    const value = m.evaluate(node);
    if (role === "list") m.traverse(value, node, "full");
    else if (role === "prop") checkRendered(m, { node, value });
    else if (role === "handler") callAllBack(m, [{ node, value }], "once");
  }
}

/** What `data()` and `setup()` return, in a Vue component that is written as an object. */
function suppliedObjects(m: Machine): Value[] {
  const { ast } = m.linted;
  const exported = childrenOf(ast).find((node) => node.type === "ExportDefaultDeclaration")?.declaration;
  const options = exported?.type === "CallExpression" ? exported.arguments[0] : exported;
  return (options?.type === "ObjectExpression" ? options.properties : []).flatMap((property) => {
    const isSupplier = property.type === "Property" && TEMPLATE_SUPPLIERS.includes(keyOf(property) ?? "");
    const code = isSupplier ? m.heap.closures.get(property.value)?.cell.code : undefined;
    return code ? [m.call(code, {})] : [];
  });
}

/** The value of a name in a Vue template, which reads a ref without `.value`. */
function lookUp(m: Machine, id: NodeOf<"Identifier">, supplied: readonly Value[]): Value {
  const variable = m.linted.scopes.topLevel(id.name);
  const fromOptions = supplied.flatMap((object) => partsAt(m, object, id.name));
  const value = fromOptions.length === 0 && variable ? m.state.get(slotOf(m, variable)) : fromOptions;
  const box = [...(only(value)?.slots?.values() ?? [])].find(({ store }) => store);
  return box ? m.state.get(box) : value;
}
