import type { Signature } from "./reporting/signature.js";

export interface Settings {
  shouldThrow: boolean;
  /** A finding is dropped if its second place contains one of these. */
  ignoredTexts: string[];
  /** The findings that are known, and so are not thrown. */
  baseline: Signature[];
  /** Where the files in a signature are named from. */
  baselineFolder: string;
}

/** What `reiterable/register` is told. Child processes and workers inherit these variables. */
export function settingsFromEnvironment(): Settings {
  const { REITERABLE_THROW, REITERABLE_IGNORE = "" } = process.env;
  return {
    shouldThrow: REITERABLE_THROW === "1",
    ignoredTexts: REITERABLE_IGNORE.split("\n").filter((text) => text !== ""),
    baseline: [],
    baselineFolder: ".",
  };
}

/** `reiterable run` adds its own to these, before the program starts. */
export const settings: Settings = settingsFromEnvironment();
