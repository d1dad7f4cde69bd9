import { expect, test } from "@jest/globals";
import { attempts, attemptsOf, type Attempt } from "../../src/course/attempts.js";
import { publishScore } from "../../src/course/publish-score.js";
import { gradingSettings } from "../../src/course/questions.js";
import { courseFixture } from "../support/course.js";

async function scoreAfter(fixture: Awaited<ReturnType<typeof courseFixture>>, changes: Partial<Attempt> = {}) {
  const [attempt] = await attemptsOf(fixture.store, fixture.participationId);
  await fixture.store.collection(attempts).replace({ ...attempt!, ...changes });
  await publishScore(fixture.services, fixture.participationId);
  return (await fixture.delivery())!.score;
}

test.each([
  [{}, 8],
  [{ counting: "last" as const }, 5],
  [{ retryPenalty: 0.1 }, 7],
  [{ retryPenalty: 0.1, counting: "last" as const }, 3],
  [{ retryPenalty: 0.9, counting: "last" as const }, 0],
])("under the rules %j, answers worth 6, 8 and 5 make %d", async (rules, points) => {
  const { submit, delivery } = await courseFixture(rules);
  for (const answer of ["4", "2", "5"]) await submit(answer);
  expect((await delivery())?.score).toMatchObject({ points, maxPoints: 20, complete: false });
});

test("parallel answers to several questions all reach the score", async () => {
  const { submit, delivery } = await courseFixture({}, { locale: "de" });
  await Promise.all([submit("2.5"), submit("0", 1)]);
  expect((await delivery())?.score).toMatchObject({
    points: 17.5,
    complete: true,
    comment: "One: 7,5 von 10\n- Ein Tipp. (−2,5)\n\nTwo: 10 von 10",
  });
});

test.each([
  ["points", ""],
  ["hints", "- A hint. (−3)\n"],
  ["auto", "- A hint. (−3)\n"],
  ["full", "- Use the secret. (−3)\n"],
] as const)("the comment keeps to the level %s", async (feedback, line) => {
  const { submit, delivery } = await courseFixture({ feedback });
  await submit("3");
  expect((await delivery())?.score.comment).toBe(`One: 7 of 10\n${line}\nTwo: not answered`);
});

test("by default, closing or full marks on that question reveal everything", async () => {
  const closing = await courseFixture({ closesAt: Date.UTC(2030, 0, 2) });
  await closing.submit("3");
  await closing.submit("0", 1);
  expect((await closing.delivery())?.score.comment).not.toContain("secret");
  closing.clock.now = Date.UTC(2030, 0, 2);
  expect((await scoreAfter(closing)).comment).toContain("secret");

  const solved = await courseFixture({ counting: "last" });
  await solved.submit("0");
  await solved.submit("3");
  expect((await solved.delivery())?.score.comment).toContain("secret");
});

test("a score that has not changed is not queued again", async () => {
  const { submit, delivery, clock } = await courseFixture();
  await submit("2");
  clock.now += 1000;
  await submit("5");
  expect((await delivery())?.sequence).toBe(1);
});

test("an override replaces the points, and its comment is made safe for an LMS", async () => {
  const fixture = await courseFixture();
  await fixture.submit("5");
  const override = { points: 9, comment: `a\0b\ud83d ${"😀".repeat(7000)}`, staffId: "s", at: 0 };
  const { points, comment } = await scoreAfter(fixture, { override });
  expect(points).toBe(9);
  expect(comment).toMatch(/^One: 9 of 10\n- ab\ufffd 😀+…$/u);
});

test.each([
  ["review", 5],
  ["trust", 10],
] as const)("under %s a possibly correct answer gets %d", async (possiblyCorrect, points) => {
  const fixture = await courseFixture({ possiblyCorrect });
  await fixture.submit("5");
  expect((await scoreAfter(fixture, { evidence: { verdict: "possibly-correct" } })).points).toBe(points);
});

test("a question's scale and deductions follow its points in an activity", () => {
  const constructs = [{ construct: "with", rule: "required", deduction: 1 }] as const;
  const version = { grading: { references: [], maxPoints: 4, scale: 0.5, constructs } };
  const settings = gradingSettings(version, { dialect: "sqlite", schema: "" }, 8);
  expect(settings).toMatchObject({ maxPoints: 8, scale: 1, constructs: [{ deduction: 2 }] });
});
