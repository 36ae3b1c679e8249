import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { node, scratchFolder } from "../support/project.js";

const folder = scratchFolder();
const report = (path, ...flags) => node([...flags, "--import", "tsx", "examples/csv-outliers.ts", path]);

function csv(text) {
  const path = join(folder, "input.csv");
  writeFileSync(path, text);
  return path;
}

test("finds the mean, and then the outlier", async () => {
  const stdout = "12 rows, mean 89.12\noutlier p8 950\n";
  expect(await report("examples/payments.csv")).toMatchObject({ code: 0, stdout });
});

test("reads a file twice whose rows would not fit the heap", async () => {
  const rows = Array.from({ length: 10_000 }, (_, n) => `${String(n).padEnd(4000, "x")},${9 + 2 * (n % 2)}`);
  const result = await report(csv(["id,amount", ...rows, "last,500"].join("\n")), "--max-old-space-size=32");
  expect(result).toMatchObject({ code: 0, stdout: "10001 rows, mean 10.05\noutlier last 500\n" });
});

test("reads a spreadsheet's export", async () => {
  const result = await report(csv("\ufeffid,amount\r\na, 1\r\n\r\nb,3\r\n"));
  expect(result).toMatchObject({ code: 0, stdout: "2 rows, mean 2.00\n" });
});

test.each([
  [
    "id,amount\na,1\nb,\n",
    "invalid item at index 1: expected a string that matches /^-?\\d+(?:\\.\\d+)?$/ at amount",
  ],
  ["id,amount\n", "expected at least 1 item"],
])("refuses %j", async (text, message) => {
  expect(await report(csv(text))).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

test("a missing file is an error, not an empty table", async () => {
  expect(await report(join(folder, "missing"))).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("ENOENT"),
  });
});
