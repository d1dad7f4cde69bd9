import { expect, jest, test } from "@jest/globals";
import { attemptsOf } from "../../src/course/attempts.js";
import { deliveries } from "../../src/course/deliveries.js";
import { finishOverdue, MARKING_LEASE_MS } from "../../src/course/marking.js";
import { participations } from "../../src/course/participations.js";
import { currentVersion } from "../../src/course/questions.js";
import { update } from "../../src/store/update.js";
import { courseFixture, reviseQuestion } from "../support/course.js";

const START = Date.UTC(2030, 0, 1);

test("the limit holds for parallel answers, for each question apart", async () => {
  const { submit } = await courseFixture({ attemptLimit: 2 });
  const results = await Promise.all(["1", "2", "3", "4"].map((answer) => submit(answer)));
  expect(results.sort()).toEqual([1, 2, "no-attempts-left", "no-attempts-left"]);
  expect(await submit("1", 1)).toBe(1);
});

test("a double click uses one attempt, even the last", async () => {
  const { submit } = await courseFixture({ attemptLimit: 1 });
  expect(await Promise.all([submit("1\r\n"), submit("1\n")])).toEqual([1, 1]);
});

test("what cannot be an answer uses no attempt", async () => {
  const { submit } = await courseFixture({ attemptLimit: 1 });
  const results = [await submit(" \n"), await submit("1".repeat(20_001)), await submit("1", 7), await submit("1")];
  expect(results).toEqual(["empty", "too-long", "unknown-question", 1]);
});

test("times and limits hold, and an extension widens them", async () => {
  const { submit, clock, store, participationId } = await courseFixture({
    opensAt: START + 1,
    closesAt: START + 9,
    attemptLimit: 1,
  });
  expect(await submit("1")).toBe("early");
  clock.now = START + 1;
  expect(await submit("1")).toBe(1);
  clock.now = START + 9;
  expect(await submit("2")).toBe("closed");
  const extension = { extraMinutes: 1, extraAttempts: 1 };
  await update(store.collection(participations), participationId, (it) => ({ ...it, extension }));
  expect([await submit("2"), await submit("3")]).toEqual([2, "no-attempts-left"]);
  clock.now += 60_000;
  expect(await submit("2", 1)).toBe("closed");
});

test("the LMS's dates of the latest launch beat the activity's", async () => {
  const { submit, arrive } = await courseFixture({ closesAt: START }, { dates: { closesAt: START + 1 } });
  expect(await submit("1")).toBe(1);
  await arrive();
  expect(await submit("2")).toBe("closed");
});

test("a preview has no limits and queues no score", async () => {
  const { submit, store } = await courseFixture({ attemptLimit: 1, closesAt: START }, { role: "staff" });
  expect([await submit("1"), await submit("2")]).toEqual([1, 2]);
  expect(await store.collection(deliveries).count({})).toBe(0);
});

test("an attempt keeps the version that marked it", async () => {
  const { submit, services, store, questionIds, content, participationId } = await courseFixture();
  const first = await currentVersion(store, questionIds[0]!);
  await submit("1");
  await reviseQuestion(services, questionIds[0]!, { ...content, title: "Reworded" });
  await submit("1");
  const second = await currentVersion(store, questionIds[0]!);
  expect([first.number, second.number]).toEqual([1, 2]);
  expect((await attemptsOf(store, participationId)).map(({ versionId }) => versionId)).toEqual([first.id, second.id]);
});

test("an attempt whose marking failed is kept and marked later", async () => {
  const { submit, services, store, clock, participationId, delivery } = await courseFixture();
  jest.spyOn(services.grader, "grade").mockRejectedValueOnce(new Error("the worker died"));
  await submit("3");
  expect(await attemptsOf(store, participationId)).toMatchObject([{ answer: "3", state: "pending" }]);
  expect(await delivery()).toBeUndefined();
  clock.now += MARKING_LEASE_MS;
  await finishOverdue(services);
  expect((await delivery())?.score).toMatchObject({ points: 7, submittedAt: START });
  expect((await attemptsOf(store, participationId))[0]).not.toHaveProperty("workDueAt");
});

test("a failure between marking and queueing loses no score", async () => {
  const { submit, services, store, clock, delivery } = await courseFixture();
  jest.spyOn(store.collection(deliveries), "insert").mockRejectedValueOnce(new Error("the store is away"));
  await submit("3");
  expect(await delivery()).toBeUndefined();
  clock.now += MARKING_LEASE_MS;
  await finishOverdue(services);
  expect((await delivery())?.score.points).toBe(7);
});

test("an attempt that can never be marked goes to review", async () => {
  const { submit, services, store, clock, participationId } = await courseFixture();
  const grade = jest.spyOn(services.grader, "grade").mockRejectedValue(new Error("the worker died"));
  await submit("3");
  for (let round = 0; round < 8; round++) {
    clock.now += MARKING_LEASE_MS;
    await finishOverdue(services);
  }
  expect(grade).toHaveBeenCalledTimes(5);
  expect(await attemptsOf(store, participationId)).toMatchObject([{ state: "failed", review: "open" }]);
});
