import { afterAll, expect, jest, test } from "@jest/globals";
import type { ActivityContent } from "../../src/course/activities.js";
import { attemptsOf, markChanges } from "../../src/course/attempts.js";
import { EVIDENCE_LEASE_MS, gatherEvidence, REST_MS, startEvidenceQueue } from "../../src/course/evidence-queue.js";
import { startGrader } from "../../src/course/grader.js";
import { type QuestionContent } from "../../src/course/questions.js";
import { applyChange } from "../../src/course/regrade/propose.js";
import { runRegrade } from "../../src/course/regrade/queue.js";
import { regrades } from "../../src/course/regrade/regrades.js";
import { isBalanced, startSecondOpinion } from "../../src/course/second-opinion.js";
import { failure } from "../../src/sandbox/failures.js";
import { createSandbox } from "../../src/sandbox/sandbox.js";
import { required } from "../../src/store/update.js";
import { courseFixture, reviseQuestion } from "../support/course.js";
import { eventually } from "../support/eventually.js";

const [grader, sandbox, secondOpinion] = [startGrader(1), createSandbox(), startSecondOpinion()];
afterAll(() => Promise.all([grader.close(), sandbox.close(), secondOpinion.close()]));

const LARGE = "SELECT name FROM ferry WHERE seats > 100";
/** The same rows, by a detour that no rule follows. */
const DETOUR = "SELECT name FROM ferry WHERE length(hex(zeroblob(min(seats, 101)))) > 200";
const WRONG = "SELECT name FROM ferry WHERE seats >= 100";

async function fixture(rules: ActivityContent["rules"] = {}, grading: Partial<QuestionContent["grading"]> = {}) {
  const course = await courseFixture(rules);
  const { services, store, owner, content, questionIds, participationId } = course;
  Object.assign(services, { grader: { ...grader }, sandbox: { ...sandbox } });
  const contentWith = (changes: typeof grading) => ({
    ...content,
    title: "One",
    grading: { references: [LARGE], ...changes },
  });
  await reviseQuestion(services, questionIds[0]!, contentWith(grading));
  const latest = async () => (await attemptsOf(store, participationId)).at(-1)!;
  const examiner = { secondOpinion, resting: new Map() };
  const gather = async () => {
    while (await gatherEvidence(services, examiner));
    return latest();
  };
  return {
    ...course,
    latest,
    gather,
    points: async () => (await course.delivery())?.score.points,
    examined: async (answer: string) => (await course.submit(answer), gather()),
    async regrade(changes: typeof grading) {
      const actor = { role: "staff", userId: owner.ownerId, courseId: owner.courseId } as const;
      const revisions = [{ questionId: questionIds[0]!, content: contentWith(changes) }];
      const id = await applyChange(services, actor, { revisions });
      await runRegrade(services, await required(store.collection(regrades), id));
      // Past the head start that marks have over searches.
      course.clock.now += 1000;
    },
  };
}

test("the mark and the score are there before any search has begun", async () => {
  const { submit, services, points, gather } = await fixture();
  const search = jest.spyOn(services.sandbox, "findCounterexample");
  await submit(WRONG);
  expect([await points(), search.mock.calls.length]).toEqual([expect.any(Number), 0]);
  const { evidence, review, evidenceDueAt } = await gather();
  expect(evidence).toMatchObject({ verdict: "refuted", answer: { differs: [true] }, reference: { rows: [] } });
  expect([review, evidenceDueAt]).toEqual([undefined, undefined]);
});

test("a right answer needs no search", async () => {
  const { submit, latest } = await fixture();
  await submit(LARGE);
  expect(await latest()).not.toHaveProperty("evidenceDueAt");
});

test("under review, a possibly correct answer keeps its points and joins the queue", async () => {
  const { examined, points } = await fixture();
  const attempt = await examined(DETOUR);
  expect(attempt).toMatchObject({ review: "open", reviewReason: "possibly-correct" });
  expect(await points()).toBe(attempt.grade!.points);
  expect(await points()).toBeLessThan(10);
});

test("under trust it gets full marks less its deductions, and the change is logged", async () => {
  const constructs = [{ construct: "with", rule: "required", deduction: 0.2 }] as const;
  const { examined, points, store } = await fixture({ possiblyCorrect: "trust" }, { constructs });
  const attempt = await examined(DETOUR);
  expect([await points(), attempt.review, attempt.workDueAt]).toEqual([8, undefined, undefined]);
  expect(await store.collection(markChanges).find({})).toMatchObject([
    { cause: "trust", before: { points: attempt.grade!.points }, after: { points: 8 } },
  ]);
});

const NAMED = { references: [LARGE.replace("name", "name AS ship")] };
test.each([
  ["a repair", LARGE.replace("FROM", "FORM"), {}, "not-run"],
  ["an unknown column", LARGE.replace("seats", "sets"), {}, "not-run"],
  ["results that vary", `${LARGE} OR random() = 12345`, {}, "undecided"],
  ["a wrong column name", LARGE, NAMED, "misnamed"],
  ["a wrong column name and a detour", DETOUR, NAMED, "misnamed"],
  ["a needless DISTINCT under strict", LARGE.replace("name", "DISTINCT name"), { preset: "strict" }, "needless"],
] as const)("trust gives nothing for %s", async (_, answer, grading, verdict) => {
  const { examined, points } = await fixture({ possiblyCorrect: "trust" }, grading);
  const { evidence, grade, review } = await examined(answer);
  expect([evidence?.verdict, await points(), review]).toEqual([verdict, grade!.points, undefined]);
  expect(grade!.points).toBeLessThan(10);
});

test.each([
  [DETOUR, { ...NAMED, ignoreColumnNames: true }],
  [DETOUR.replace("name", "name AS Ship"), NAMED],
])("names that are right or do not matter leave %s trusted", async (answer, grading) => {
  const { examined, points } = await fixture({ possiblyCorrect: "trust" }, grading);
  await examined(answer);
  expect(await points()).toBe(10);
});

test("under strict, trust still charges for a needless part", async () => {
  const { examined, points } = await fixture({ possiblyCorrect: "trust" }, { preset: "strict", scale: 0.05 });
  await examined(`${DETOUR} ORDER BY name`);
  expect(await points()).toBe(9.5);
});

test("an answer that returns any reference's rows is not refuted", async () => {
  const { examined } = await fixture({}, { references: [`${DETOUR} AND built > 2000`, LARGE] });
  const { grade, evidence } = await examined(DETOUR);
  expect([grade!.reference, evidence?.verdict]).toEqual([0, "possibly-correct"]);
});

test("a counterexample holds against every reference", async () => {
  const { examined } = await fixture({}, { references: [LARGE, "SELECT name FROM ferry WHERE seats > 101"] });
  expect((await examined(WRONG)).evidence).toMatchObject({ verdict: "refuted", reference: { rows: [] } });
});

test("a regrade starts a new search, and the score moves once", async () => {
  const { examined, regrade, gather, points } = await fixture({ possiblyCorrect: "trust" });
  await examined(DETOUR);
  await regrade({ references: [WRONG] });
  expect(await points()).toBe(10);
  const { evidence, grade } = await gather();
  expect([evidence?.verdict, await points()]).toEqual(["refuted", grade!.points]);
});

test("accepting an answer as a reference takes it out of the queue", async () => {
  const { examined, regrade, latest } = await fixture();
  await examined(DETOUR);
  await regrade({ references: [LARGE, DETOUR] });
  const { review, evidence } = await latest();
  expect([review, evidence]).toEqual([undefined, undefined]);
});

test("evidence for a mark that changed during the search is dropped", async () => {
  const { submit, services, regrade, gather } = await fixture();
  await submit(DETOUR);
  jest.spyOn(services.sandbox, "findCounterexample").mockImplementationOnce(async () => {
    await regrade({ references: [WRONG] });
    return { outcome: "none", tried: 1 };
  });
  expect((await gather()).evidence?.verdict).toBe("refuted");
});

test("a search that a stop cuts short is made after the next start", async () => {
  const { submit, services, gather } = await fixture();
  const search = jest.spyOn(services.sandbox, "findCounterexample").mockReturnValueOnce(new Promise(() => {}));
  const queue = startEvidenceQueue(services);
  await submit(WRONG);
  await eventually(() => expect(search).toHaveBeenCalled());
  await queue.stop();
  expect((await gather()).evidence?.verdict).toBe("refuted");
});

test.each([
  ["busy", "refuted"],
  ["internal", "undecided"],
] as const)("after the sandbox has said %s six times, the verdict is %s", async (code, verdict) => {
  const { submit, services, gather, clock } = await fixture();
  const search = jest.spyOn(services.sandbox, "findCounterexample");
  for (let round = 0; round < 6; round++)
    search.mockResolvedValueOnce({ outcome: "cannot-tell", failure: failure(code) });
  await submit(WRONG);
  for (let round = 0; round < 6; round++, clock.now += EVIDENCE_LEASE_MS) await gather();
  expect((await gather()).evidence?.verdict).toBe(verdict);
});

test("after a search has run out of time, that student's next one waits", async () => {
  const { examined, services, clock, gather } = await fixture();
  jest.spyOn(services.sandbox, "findCounterexample").mockImplementationOnce(async () => {
    clock.now += 15_000;
    return { outcome: "cannot-tell", failure: failure("time-limit") };
  });
  expect((await examined(DETOUR)).evidence?.verdict).toBe("undecided");
  expect((await examined(WRONG)).evidence).toBeUndefined();
  clock.now += REST_MS;
  expect((await gather()).evidence?.verdict).toBe("refuted");
});

test("text that only the second parser reads goes to review", async () => {
  const { examined } = await fixture();
  expect(await examined("SELECT name FROM ferry WHERE seats > 100, built > 0")).not.toHaveProperty("review");
  const attempt = await examined("SELECT name FROM ferry WHERE seats > 100 FOR UPDATE");
  expect(attempt).toMatchObject({ grade: { syntax: "repaired" }, review: "open", reviewReason: "second-opinion" });
});

test.each(["sqlite", "mysql", "postgresql"] as const)("the second parser takes only one %s query", async (dialect) => {
  const texts = ["SELECT 1;", "SELECT 1; SELECT 2", "DELETE FROM t", `SELECT ${"(".repeat(40)}1`];
  expect(await Promise.all(texts.map((text) => secondOpinion.accepts(text, dialect)))).toEqual([
    true,
    false,
    false,
    false,
  ]);
});

test.each(["sqlite", "mysql", "postgresql"] as const)("a list is no condition in %s", async (dialect) => {
  const accepts = (rest: string) => secondOpinion.accepts(`SELECT a FROM t ${rest}`, dialect);
  for (const rest of [
    "WHERE a = 1, b = 2 AND c = 3",
    "WHERE a = 1, 2, 3",
    "GROUP BY a HAVING a > 1, a < 9",
    "JOIN u ON a = b, c = d",
    "WHERE a IN (SELECT b FROM u WHERE b > 1, b < 9)",
  ]) {
    expect([rest, await accepts(rest)]).toEqual([rest, false]);
  }
  expect(await accepts("WHERE (a, b) = (1, 2) AND c IN (1, 2)")).toBe(true);
});

test("parentheses in strings and comments do not count for the balance", () => {
  const texts = ["SELECT '(' -- (", "SELECT )(", "SELECT 'a"];
  expect(texts.map((text) => isBalanced(text, "sqlite"))).toEqual([true, false, false]);
});

test("no search starts while marks or requests need the cores", async () => {
  const { submit, services, gather, latest } = await fixture();
  await submit(WRONG);
  jest.spyOn(services.grader, "isBusy").mockReturnValueOnce(true);
  const { rev, evidence } = await gather();
  expect(evidence).toBeUndefined();

  const isBusy = jest.fn(() => true);
  const queue = startEvidenceQueue(services, isBusy);
  services.events.emit("evidenceDue");
  await eventually(() => expect(isBusy.mock.calls.length).toBeGreaterThan(1));
  expect((await latest()).rev).toBe(rev);
  isBusy.mockReturnValue(false);
  await eventually(async () => expect((await latest()).evidence?.verdict).toBe("refuted"));
  await queue.stop();
});
