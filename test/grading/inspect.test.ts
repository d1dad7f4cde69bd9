import { expect, test } from "@jest/globals";
import { equivalenceGroups, hasUnorderedLimit } from "../../src/grading/inspect.js";
import { typicalMistakes } from "../../src/grading/typical-mistakes.js";
import { SHOP } from "../support/shop.js";

const settings = {
  dialect: "sqlite",
  schema: SHOP,
  references: ["SELECT name FROM item WHERE price > 5"],
  maxPoints: 7,
};

test.each([
  ["SELECT name FROM item LIMIT 1", true],
  ["SELECT name FROM item ORDER BY price LIMIT 1", true],
  ["SELECT id FROM item WHERE price = (SELECT amount FROM sale LIMIT 1)", true],
  ["SELECT name FROM item ORDER BY price, id LIMIT 1", false],
  ["SELECT price FROM item ORDER BY 1 LIMIT 1", false],
  ["SELECT name FROM item", false],
])("%s leaves its rows to the engine: %s", (reference, expected) => {
  expect(hasUnorderedLimit(settings, reference)).toBe(expected);
});

test("answers are grouped with those that they would make right", () => {
  const answers = [
    "SELECT id FROM item WHERE price > 1",
    "SELECT nosuch",
    "SELECT i.id FROM item i WHERE 2 <= price",
    "SELECT 1",
    "SELECT nosuch",
  ];
  expect(equivalenceGroups(settings, answers)).toEqual([[0, 2], [1, 4], [3]]);
});

test("typical mistakes are priced, and one that changes nothing is left out", () => {
  const mistakes = typicalMistakes(settings);
  expect(mistakes.at(-1)).toMatchObject({
    text: { en: "A condition is missing" },
    sql: "SELECT name FROM item",
    distance: 3,
    points: 4,
  });
  expect(mistakes.map(({ text }) => text.en)).toContain("DISTINCT where none belongs");
  expect(
    typicalMistakes({ ...settings, references: ["SELECT id FROM item"] }).map(({ text }) => text.en),
  ).not.toContain("DISTINCT where none belongs");
});
