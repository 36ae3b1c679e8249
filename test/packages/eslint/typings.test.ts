import { readCases } from "../../eslint/support/cases.js";
import { testCases } from "../../eslint/support/test-cases.js";

testCases(readCases("../packages/eslint/cases"), ["clone", "collect", "wrap"]);
