import { expect, test } from "vitest";
import { BLOCKS, testBlocks } from "./blocks.js";

// `npm run test:packages` takes the others.
const blocks = BLOCKS.filter(({ isHeavy }) => !isHeavy);

test("the blocks are found", () => expect(blocks.length).toBeGreaterThan(20));

testBlocks(blocks);
