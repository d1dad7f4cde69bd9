import { expect, test } from "@jest/globals";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { startCommand } from "../support/command.js";
import { SHOP } from "../support/shop.js";
import { scratchFolder } from "../support/scratch.js";

const folder = scratchFolder();

function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const REFERENCE = "SELECT name FROM item WHERE price > 5";
const question = ["--schema", file("schema.sql", SHOP), "--reference", file("reference.sql", REFERENCE)];
const run = (...args) => startCommand(args).ended;
const lines = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

test("grade explains a mark, also for a file saved as UTF-16", async () => {
  const answer = file("answer.sql", Buffer.from("\ufeffSELECT name\r\nFROM item WHERE price > 9", "utf16le"));
  const { code, stdout } = await run("grade", ...question, "--max-points", "7", answer);
  expect([code, stdout]).toEqual([
    0,
    "6 of 7 points (distance 1, difficulty 7, scale 1)\n     -1  Change price > 9 to price > 5.\n",
  ]);
});

test("grade --json prints the line that batch prints", async () => {
  const answer = file("hole.sql", "SELECT name FROM item WHERE price >");
  expect(lines((await run("grade", ...question, "--scale", "0.25", "--json", answer)).stdout)).toEqual([
    {
      id: answer,
      distance: 1,
      difficulty: 7,
      points: 0.75,
      maxPoints: 1,
      optimal: false,
      syntax: "ok",
      steps: [{ edit: "add-literal", cost: 1, text: "Add a value.", sql: REFERENCE }],
      ms: expect.any(Number),
    },
  ]);
});

test.each([
  [["--scale", "much", "-"], /Give a number above 0/],
  [[join(folder, "absent.sql")], /absent\.sql\. There is no such file/],
  [["--reference", file("bad.sql", "SELECT nosuch FROM item"), "-"], /bad\.sql as \w+\..*line 1, column 8.*nosuch/],
  [["--schema", file("none.sql", "SELECT 1"), "-"], /none\.sql as sqlite\..*no table/],
  [["--reference", "-", "-"], /Only one of the files/],
])("grade %j fails with its cause", async (args, cause) => {
  expect(await run("grade", ...question, ...args)).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringMatching(cause),
  });
});

test("batch fails for a file without a usable case", async () => {
  expect(await run("batch", file("other.sql", SHOP))).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/no usable case in .*other\.sql/),
  });
});

test("batch goes on after a case that cannot be used", async () => {
  const good = {
    dialect: "sqlite",
    schema: SHOP,
    reference: "SELECT id AS n FROM item",
    answer: "SELECT DISTINCT id FROM item",
  };
  const cases = [
    { ...good, id: 1, reference: "SELECT FROM" },
    { id: 2, dialect: "oracle" },
    { ...good, id: 3, maxPoints: 3, other: true },
  ];
  const path = file("cases.jsonl", `{broken\r\n\r\n${cases.map((each) => JSON.stringify(each)).join("\r\n")}`);
  expect(lines((await run("batch", path)).stdout)).toMatchObject([
    { id: null, error: expect.stringMatching(/Line 1 is not JSON/) },
    { id: 1, error: expect.stringMatching(/reference has a fault/) },
    { id: 2, error: expect.stringMatching(/Line 4: dialect/) },
    { id: 3, distance: 2, points: 2 },
  ]);
  const last = async (...flags) => lines((await run("batch", path, ...flags)).stdout).at(-1);
  expect(await last("--ignore-column-names")).toMatchObject({ distance: 0, optimal: true });
  expect(await last("--preset", "strict")).toMatchObject({ distance: 4 });
  expect(await last("--exact")).toMatchObject({ distance: 2, optimal: true });
});
