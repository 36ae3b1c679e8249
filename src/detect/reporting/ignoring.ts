// The two ways in which a user says that a second pass is meant.
import { lineOf } from "../places/files.js";
import { locationOf, type Frame } from "../places/frame.js";
import type { Place } from "../places/place.js";
import { settings } from "../settings.js";

const STRING = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`(?:\\.|[^`\\])*`/.source;
const STRING_OR_COMMENT = new RegExp(`${STRING}|//.*|/\\*.*?\\*/`, "g");
const DIRECTIVE = /^\s*\/[/*]\s*reiterable-ignore(?![\w-])/;

function hasComment({ file, line }: Frame): boolean {
  const isOnLine = lineOf(file, line)
    .match(STRING_OR_COMMENT)
    ?.some((token) => DIRECTIVE.test(token));
  // A comment after code on the line above belongs to that code.
  return isOnLine || DIRECTIVE.test(lineOf(file, line - 1));
}

export function hasIgnoreComment({ frame, caller }: Place): boolean {
  return [frame, caller].some((at) => at && hasComment(at));
}

export function hasIgnoredText({ frame, caller }: Place): boolean {
  return [frame, caller].some(
    (at) => at && settings.ignoredTexts.some((text) => locationOf(at).includes(text)),
  );
}
