import { join } from "node:path";
import { expect, test } from "vitest";
import { BLOCKS, testBlocks } from "../../docs/blocks.js";
import { ROOT } from "../../support/project.js";

const blocks = BLOCKS.filter(({ isHeavy }) => isHeavy);

test("the blocks are found", () => expect(blocks.length).toBeGreaterThan(0));

testBlocks(blocks, [join(ROOT, "test/packages"), ROOT]);
