import type ts from "typescript";
import { QUEUE_FEEDERS } from "../apis/conventions.js";
import { ADDERS, ITERATOR_METHODS } from "../apis/methods.js";
import { kindOfClass, packageOfFile } from "../apis/packages.js";
import { BODY_MARK, BODY_MIXINS, CACHEABLE_READERS } from "../apis/types.js";
import { type Kind, BODY, LOOK_ALIKE, REQUEST } from "./kind.js";

const MAX_ANCESTORS = 6;

/** A body that is a Node stream as well, as undici's `request()` gives. */
const UNCLONABLE_BODY: Kind = { ...BODY, cure: "keep the result of the first read" };

/** The name of the class or interface that a member is declared in. */
export function holderName({ parent }: ts.Node): string | undefined {
  // Only a class, an interface or an enum has both a name and members.
  const { name, members } = parent as { name?: { text?: string }; members?: unknown };
  return members ? name?.text : undefined;
}

/** The kind that the table of packages gives a class or one of its ancestors. */
export function kindOfPackageClass(type: ts.Type, depth = 0): Kind | undefined {
  const symbol = type.getSymbol();
  const declaration = symbol?.declarations?.[0];
  if (!symbol || !declaration || depth > MAX_ANCESTORS) return undefined;
  const from = packageOfFile(declaration.getSourceFile().fileName);
  if (from === "") return undefined;
  const listed = from === undefined ? undefined : kindOfClass(from, symbol.name);
  if (listed) return listed;
  // An instance of a generic class has its base types on its target.
  const bases = ((type as Partial<ts.TypeReference>).target ?? type).getBaseTypes() ?? [];
  return bases.map((base) => kindOfPackageClass(base, depth + 1)).find(Boolean);
}

/** The kind of a `Request` or a `Response`, whichever package declares it. */
export function kindOfMessage(type: ts.Type): Kind | undefined {
  const marks = type.getProperty(BODY_MARK)?.declarations;
  if (!marks) return undefined;
  const isStandard = (member: ts.Node) =>
    member.getSourceFile().isDeclarationFile && BODY_MIXINS.includes(holderName(member) ?? "");
  const isOverridden = CACHEABLE_READERS.some((key) =>
    type.getProperty(key)?.declarations?.some((member) => !isStandard(member) && isInClass(member)),
  );
  if (!marks.some(isStandard) || isOverridden) return LOOK_ALIKE;
  if (!type.getProperty("clone")) return UNCLONABLE_BODY;
  return type.getProperty("method") ? REQUEST : BODY;
}

function isInClass({ parent }: ts.Node): boolean {
  return parent.getChildren().some((child) => child.getText() === "class");
}

/** Whether an iterator can be given new items, as a queue or a tokenizer can, so that it has more after it is drained. */
export function isRefillable(type: ts.Type): boolean {
  return type.getProperties().some(({ name, valueDeclaration }) => {
    if (QUEUE_FEEDERS.has(name)) return true;
    // Only a method has both of these.
    const { parameters, body } = (valueDeclaration ?? {}) as Partial<ts.MethodDeclaration>;
    if (!body || !parameters?.length || ITERATOR_METHODS.has(name)) return false;
    const text = body.getText();
    if (/\bthis\.#?\w+ = /.test(text)) return true;
    const calls = [...text.matchAll(/\bthis\.#?\w+\.(\w+)\(/g)];
    return calls.some(([, method = ""]) => ADDERS.has(method));
  });
}

/** A class with a `next` of its own can still hand out a new iterator for each pass. */
export function returnsItself(method: ts.Symbol): boolean {
  const body = (method.valueDeclaration as ts.MethodDeclaration | undefined)?.body;
  return (
    !body || /^\{\s*return this\b[^.;]*;?\s*\}$/.test(body.getText().replace(/\/\/.*|\/\*[^]*?\*\//g, ""))
  );
}
