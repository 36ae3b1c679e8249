import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./project.js";

/** The code blocks of a page in docs/, each with its language and the heading above it. */
export function blocksOf(page) {
  const text = readFileSync(join(ROOT, "docs", page), "utf8");
  let heading;
  return [...text.matchAll(/^#+ (.*)|^```(\w*)\n([^]*?)^```/gm)].flatMap(([, title, language, code]) => {
    heading = title ?? heading;
    return title ? [] : [{ heading, language, code }];
  });
}
