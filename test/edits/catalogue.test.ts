import { expect, test } from "@jest/globals";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

test("docs/edits.md is what `npm run docs` makes of the catalogue", () => {
  const generated = execFileSync(process.execPath, ["scripts/edit-table.js"], { encoding: "utf8" });
  expect(readFileSync("docs/edits.md", "utf8").replaceAll("\r\n", "\n")).toBe(generated);
});
