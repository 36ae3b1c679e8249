import { readFileSync, readdirSync } from "node:fs";

const FOLDER = new URL("../cases/", import.meta.url);

// In the file itself, where the rules can see them without type information.
const SOURCES = `
declare function gen(): Generator<number>;
declare function agen(): AsyncGenerator<string>;
`;

/**
 * Reads the model-labelled programs in `cases/`. Each starts with `=== title`, and a line that must be
 * reported ends in `// <- rule`. A title may end in `[typed]` if the verdict needs type information, and
 * in `[tsx]` or `[js]`. `--- name.ts` starts another file, which the program can import.
 */
export function readCases() {
  return readdirSync(FOLDER).flatMap((group) =>
    readFileSync(new URL(group, FOLDER), "utf8")
      .split(/^=== /m)
      .slice(1)
      .map((block, index) => {
        const title = block.slice(0, block.indexOf("\n"));
        const [body = "", ...others] = block.slice(title.length + 1).split(/^--- (.*)\n/m);
        const folder = `${group}-${index}`;
        const name = `${folder}/main.${/\[(tsx|js)\]/.exec(title)?.[1] ?? "ts"}`;
        const code = name.endsWith(".js") ? body : body + SOURCES;
        const files = { [name]: code };
        for (let at = 0; at < others.length; at += 2) files[`${folder}/${others[at]}`] = others[at + 1]!;
        const expected = code.split("\n").flatMap((line, at) => {
          const rules = /\/\/ <- (.*)/.exec(line)?.[1]?.split(", ") ?? [];
          return rules.map((rule) => `${at + 1} reiterable/${rule}`);
        });
        return {
          title: `${group}: ${title}`,
          name,
          code,
          files,
          expected,
          needsTypes: title.includes("[typed]"),
        };
      }),
  );
}
