import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, inject, test } from "vitest";
import { node, ROOT } from "../support/project.js";
import { hasHelpers } from "../support/runtime.js";
import { consumer } from "./consumer.js";
import { mainResult } from "./expected.js";

// From git, npm installs every development dependency and builds the package again.
const FROM_GIT = ["a git URL", `git+${pathToFileURL(ROOT).href}`];

describe.each([["the tarball", inject("tarball")], ...(inject("isRelease") ? [FROM_GIT] : [])])(
  "installed from %s",
  (_, spec) => {
    const project = consumer({}, spec);

    test("it pulls in no other package", () => {
      const installed = readdirSync(join(project, "node_modules")).filter((name) => !name.startsWith("."));
      expect(installed).toEqual(["reiterable"]);
    });

    test.each(["import", "require"])("it works by %s", async (how) => {
      const { stdout, stderr } = await node(["main.js", how], { cwd: project });
      expect(stderr).toBe("");
      expect(JSON.parse(stdout)).toEqual(mainResult(hasHelpers));
    });
  },
);
