import { testRule } from "./support/test-rule.js";

const CLONE = "Use a clone(), which leaves the body unread.";
const CURE = "To use it twice, use a clone() on that line.";
const HANDLER = "handler: (q: Request) => Promise<Response>";
const inFunction = (parameters: string, ...lines: string[]) =>
  `export async function f(${parameters}) {\n${lines.join("\n")}\n}`;

/** A case whose suggestion adds `.clone()` at the `^` in its code. */
const cloning = (code: string) => ({
  code: code.replace("^", ""),
  suggestions: { [CLONE]: code.replace("^", ".clone()") },
});

testRule(
  "no-passing-used-body",
  [
    {
      name: "nonTraversingCallees",
      code: inFunction(`q: Request, ${HANDLER}`, "use(await q.text());", "return handler(q);"),
      options: [{ nonTraversingCallees: ["handler"] }],
    },
  ],
  [
    {
      name: "returned",
      ...cloning(inFunction("r: Response", "use(await r^.text());", "return r;")),
      at: "return «r»",
      message: `\`r\` is returned, but its body was already used on line 2, so the caller cannot read it. ${CURE}`,
    },
    {
      name: "read by a helper",
      ...cloning(
        `const log = async (r: Response) => use(await r.text());\n${inFunction("r: Response", "await log(r^);", "return r;")}`,
      ),
      at: "return «r»",
      message: `\`r\` is returned, but its body was already used on line 3, so the caller cannot read it. ${CURE} It is read at FILE:1.`,
    },
    {
      name: "passed in an event",
      ...cloning(
        inFunction(
          "event: { request: Request }, resolve: (event: object) => Promise<Response>",
          "use(await event.request^.text());",
          "return resolve(event);",
        ),
      ),
      at: "(«event»)",
      message: `\`event.request\` goes to \`resolve\`, but its body was already used on line 2, so that handler cannot read it. ${CURE}`,
    },
    {
      name: "left for the next handler",
      ...cloning(
        inFunction("c: { request: Request }, next: () => void", "use(await c.request^.text());", "next();"),
      ),
      at: "next()",
      message: `\`c.request\` goes on to the next handler, but its body was already used on line 2. ${CURE}`,
    },
    {
      name: "left for the server",
      ...cloning(
        inFunction("c: { res: Response }, next: () => void", "next();", "use(await c.res^.text());"),
      ),
      at: "c.res",
      message:
        "`c.res` is left for the server to send, but its body is used here. Replace it with a new Response, or read a clone().",
    },
    {
      name: "kept as a stream",
      ...cloning(inFunction("r: Response", "use(await r^.text());", "return { stream: r.body };")),
      at: "r.body",
      message: `The body of \`r\` is kept for a later reader, but it was already used on line 2. ${CURE}`,
    },
  ],
);
