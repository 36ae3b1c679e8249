import { isBuiltin } from "node:module";
import type ts from "typescript";
import type { Compilation } from "../projects/plan.js";
import type { TypeScript } from "../tools.js";

/** What the compiler could not find. The rules know nothing of the values that come from there. */
export interface MissingTypes {
  readonly lacksNodeTypes: boolean;
  readonly imports: readonly string[];
}

/** What a bundler loads, and has no types to miss. */
const ASSET = /\.(css|s[ac]ss|less|svg|png|jpe?g|gif|webp|avif|ico|woff2?|json|mdx?|html|txt|wasm|ya?ml)$|\?/;

export function createProgram(
  typescript: TypeScript,
  files: readonly string[],
  compilation: Compilation,
): ts.Program {
  const { options, references, ambientFiles } = compilation;
  // As in an editor, a referenced project is read from its sources, so it need not have been built.
  const host = {
    ...typescript.createCompilerHost(options, true),
    useSourceOfProjectReferenceRedirect: () => true,
  };
  const rootNames = [...files, ...ambientFiles];
  return typescript.createProgram({ rootNames, options, projectReferences: references, host });
}

/** The names in a file's imports and `require` calls, other than those that import nothing. */
function importsOf(typescript: TypeScript, file: ts.SourceFile): ts.StringLiteralLike[] {
  const names: ts.StringLiteralLike[] = [];
  function nameIn(node: ts.Node): ts.Node | undefined {
    if (typescript.isImportDeclaration(node)) return node.importClause && node.moduleSpecifier;
    if (typescript.isExportDeclaration(node)) return node.moduleSpecifier;
    if (typescript.isExternalModuleReference(node)) return node.expression;
    if (!typescript.isCallExpression(node) || typescript.isExpressionStatement(node.parent)) return undefined;
    const { expression: callee } = node;
    const isRequire =
      typescript.isIdentifier(callee) && callee.text === "require" && !/\.[cm]?tsx?$/.test(file.fileName);
    return isRequire || callee.kind === typescript.SyntaxKind.ImportKeyword ? node.arguments[0] : undefined;
  }
  // A list, and not recursion, because generated code can nest deeper than the stack.
  const nodes: ts.Node[] = [file];
  for (const node of nodes) {
    const name = nameIn(node);
    if (name && typescript.isStringLiteralLike(name)) names.push(name);
    node.forEachChild((child) => void nodes.push(child));
  }
  return names;
}

export function findMissingTypes(
  typescript: TypeScript,
  program: ts.Program,
  files: readonly string[],
): MissingTypes {
  const checker = program.getTypeChecker();
  const unresolved = files
    .flatMap((file) => program.getSourceFile(file) ?? [])
    .flatMap((file) => importsOf(typescript, file))
    .filter((name) => !isBuiltin(name.text) && !ASSET.test(name.text) && !checker.getSymbolAtLocation(name));
  return {
    lacksNodeTypes: !checker.getAmbientModules().some(({ name }) => /^"(node:)?stream"$/.test(name)),
    imports: [...new Set(unresolved.map(({ text }) => text))],
  };
}
