import { testRule } from "./support/test-rule.js";

const CURE = "collect it into an array or wrap it in toReiterable().";
const COLLECT = "Collect it into an array.";
const WRAP = "Wrap it in toReiterable().";
const IMPORT = 'import { toReiterable } from "reiterable";\n';
const LAZY = "declare function lazy<T>(make: () => T): () => T;\n";

testRule(
  "no-cached-iterator",
  [
    { name: "an array as a child", extension: "tsx", code: "use(<ul>{gen().toArray()}</ul>);" },
    { name: "a callback that is not listed", code: `${LAZY}use(lazy(() => gen()));` },
    {
      name: "a field that is stepped",
      code: "export class C { ids = gen(); take() { return this.ids.next(); } }",
    },
  ],
  [
    {
      name: "a child",
      extension: "tsx",
      code: "use(<ul>{gen().map(String)}</ul>);",
      at: "gen().map(String)",
      message: `\`gen().map(String)\` is an iterator, so it is empty when this element is rendered again. Instead, ${CURE}`,
      suggestions: { [COLLECT]: "use(<ul>{[...gen().map(String)]}</ul>);" },
    },
    {
      name: "a prop that must be an iterator",
      extension: "tsx",
      code: "declare function Log(props: { lines: Generator<number> }): JSX.Element;\nuse(<Log lines={gen()} />);",
      at: "gen()",
      message: `\`gen()\` is an iterator, so it is empty when this element is rendered again. Instead, ${CURE}`,
    },
    {
      name: "memoizers",
      code: `${LAZY}use([...lazy(() => gen())()]);`,
      options: [{ memoizers: ["lazy"] }],
      at: "gen()",
      message: `\`lazy\` keeps this iterator, so only its first reader gets the items. Instead, ${CURE}`,
      suggestions: { [COLLECT]: `${LAZY}use([...lazy(() => [...gen()])()]);` },
    },
    {
      name: "a memo whose readers need an iterator",
      code: `${LAZY}use(lazy(() => gen())().toArray());`,
      options: [{ memoizers: ["lazy"] }],
      at: "gen()",
      message: `\`lazy\` keeps this iterator, so only its first reader gets the items. Instead, ${CURE}`,
    },
    {
      name: "a field",
      code: "export class C {\n  rows: Iterable<number> = gen();\n  list() { return [...this.rows]; }\n}",
      at: "gen()",
      message: `\`this.rows\` keeps an iterator that the first call of the method consumes on line 3. Create it for each call, or ${CURE}`,
      suggestions: {
        [COLLECT]:
          "export class C {\n  rows: Iterable<number> = [...gen()];\n  list() { return [...this.rows]; }\n}",
        [WRAP]: `${IMPORT}export class C {\n  rows: Iterable<number> = toReiterable(gen());\n  list() { return [...this.rows]; }\n}`,
      },
    },
    {
      name: "a module constant",
      code: "const ids = gen();\nexport const has = (id: number) => ids.some((n) => n === id);",
      at: "gen()",
      message: `\`ids\` keeps an iterator that the first call of the exported function consumes on line 2. Create it for each call, or ${CURE}`,
      suggestions: {
        [COLLECT]:
          "const ids = [...gen()];\nexport const has = (id: number) => ids.values().some((n) => n === id);",
      },
    },
  ],
);
