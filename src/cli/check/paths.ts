import { dirname, isAbsolute, relative, sep } from "node:path";

/** A folder and those above it, the nearest first. */
export function foldersUpFrom(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersUpFrom(parent)];
}

/** Whether `path` is `folder` or lies under it. */
export function isWithin(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return !isAbsolute(route) && route.split(sep)[0] !== "..";
}

/** A path as it is printed: from the working directory. */
export function shown(path: string): string {
  return relative(process.cwd(), path) || ".";
}
