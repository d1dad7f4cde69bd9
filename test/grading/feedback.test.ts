import { expect, test } from "@jest/globals";
import { feedbackFor } from "../../src/index.js";
import { Random } from "../../src/sandbox/search/random.js";
import { randomPair } from "../support/random-queries.js";
import { grade } from "../support/shop.js";

const REFERENCE = "SELECT i.name FROM item i JOIN shelf s ON s.id = i.shelf_id WHERE s.floor = 4711";

test("steps that belong together read as one, in the student's aliases and at their place", () => {
  const answer = "SELECT a.name FROM item a, shelf b WHERE b.floor = 1";
  const { mistakes } = feedbackFor(grade(REFERENCE, answer, { maxPoints: 6 }), "full");
  expect(
    mistakes.map(({ text, cost, pointsLost, span }) => [text, cost, pointsLost, answer.slice(span.start, span.end)]),
  ).toEqual([
    ["Add the join condition b.id = a.shelf_id.", 3, 1.5, "shelf b"],
    ["Change b.floor = 1 to b.floor = 4711.", 1, 0.5, "1"],
  ]);
});

test("a right answer that looks different is told why, in the language asked for", () => {
  const result = grade(REFERENCE, "SELECT name FROM item, shelf s WHERE floor = 4711 AND shelf_id = s.id");
  expect(feedbackFor(result, "full").equivalences.map(({ text }) => text)).toContain(
    "For an inner join, a condition does the same in ON as in WHERE.",
  );
  expect(feedbackFor(result, "full", "de").steps.at(-1).text).toBe(
    "Bei einem inneren Join wirkt eine Bedingung in ON genauso wie in WHERE.",
  );
});

test("a name that does not exist is explained at every level that has hints", () => {
  const [mistake] = feedbackFor(grade("SELECT name FROM item", "SELECT nmae FROM item"), "hints").mistakes;
  expect(mistake).toMatchObject({
    text: expect.stringMatching(/no column nmae.*mean name/),
    span: { start: 7, end: 11 },
  });
});

test.each([
  ["SELECT name FROM item", "SELECT 'name' FROM item", "'name'", /a text, not a column/],
  ["SELECT COUNT(*) FROM item", "SELECT SUM(price) FROM item", "SUM(price)", /function is wrong/],
  [
    "SELECT name FROM item GROUP BY name HAVING COUNT(*) > 1",
    "SELECT name FROM item WHERE COUNT(*) > 1 GROUP BY name",
    "COUNT(*) > 1",
    /wrong clause/,
  ],
])("a hint names the kind of mistake and its place: %s", (reference, answer, place, hint) => {
  const [{ text, span }] = feedbackFor(grade(reference, answer), "hints").mistakes;
  expect([text, answer.slice(span.start, span.end)]).toEqual([expect.stringMatching(hint), place]);
});

test("level points says nothing of the mistakes", () => {
  expect(feedbackFor(grade(REFERENCE, "SELECT 1"), "points")).toMatchObject({
    mistakes: [],
    equivalences: [],
    steps: [],
  });
});

test("hints hold no word of the reference that the answer lacks, and point only into the answer", () => {
  const words = (text) =>
    new Set(text.match(/\b[A-Z]{2,}\b|\b\w+_\w+\b|\b(?:shelf|item|sale|remark|floor|price|stock|till|stars)\b/g));
  for (let seed = 0; seed < 60; seed++) {
    const [reference] = randomPair(new Random(seed));
    for (const answer of ["SELECT 1", randomPair(new Random(seed))[1], `${reference.slice(0, 30)}; SELECT 2`]) {
      const feedback = feedbackFor(grade(reference, answer), "hints");
      const secrets = [...words(reference)].filter(
        (word) => !words(answer).has(word) && !["AND", "OR", "NULL"].includes(word),
      );
      expect(secrets.filter((word) => words(JSON.stringify(feedback)).has(word))).toEqual([]);
      for (const { span } of feedback.mistakes) expect(span?.end ?? 0).toBeLessThanOrEqual(answer.length);
    }
  }
});
