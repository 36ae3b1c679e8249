import { createHash, randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { node, scratchFolder } from "../support/project.js";

const path = join(scratchFolder(), "payload");

test("the second attempt delivers every byte, of a file and of a spooled stream", async () => {
  const bytes = randomBytes(12_000_000);
  writeFileSync(path, bytes);
  const { code, stdout } = await node(["--import", "tsx", "examples/upload-with-retry.ts", path]);

  const spooled = /^spooled: sha256 (\w{64})$/m.exec(stdout)?.[1];
  expect(stdout.trim().split("\n")).toEqual([
    `file: attempt 2, sha256 ${createHash("sha256").update(bytes).digest("hex")}`,
    `stream: attempt 2, sha256 ${spooled}`,
    `spooled: sha256 ${spooled}`,
  ]);
  expect(code).toBe(0);
});
