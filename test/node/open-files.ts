import { readdirSync, readlinkSync } from "node:fs";

export const onLinux = process.platform === "linux";

/** The descriptors, as paths, that a process has open in a folder, whether or not the files have names. */
export function openFiles(folder, pid = "self") {
  return readdirSync(`/proc/${pid}/fd`)
    .map((fd) => `/proc/${pid}/fd/${fd}`)
    .filter((path) => {
      try {
        return readlinkSync(path).startsWith(folder);
      } catch {
        return false;
      }
    });
}
