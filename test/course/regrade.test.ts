import { expect, jest, test } from "@jest/globals";
import { participate } from "../../src/course/arrival.js";
import { attempts, attemptsOf, markChanges } from "../../src/course/attempts.js";
import { databases, saveDataset } from "../../src/course/databases.js";
import { deliveries } from "../../src/course/deliveries.js";
import { finishOverdue } from "../../src/course/marking.js";
import { overrideAttempts } from "../../src/course/overrides.js";
import { currentVersion } from "../../src/course/questions.js";
import { applyChange, decideRegrade, proposeChange } from "../../src/course/regrade/propose.js";
import { REGRADE_LEASE_MS, runRegrade } from "../../src/course/regrade/queue.js";
import { regrades } from "../../src/course/regrade/regrades.js";
import { saveActivity } from "../../src/course/save-activity.js";
import { FERRIES } from "../../src/course/starter/ferries.js";
import { submitAnswer } from "../../src/course/submit.js";
import { required } from "../../src/store/update.js";
import { courseFixture, numberGrader } from "../support/course.js";

/** An answer is its own distance, times the scale. The question is worth 1, and 10 in the activity. */
async function classWith(answers: string[]) {
  const course = await courseFixture();
  const { services, store, activity, owner, clock } = course;
  const questionId = course.questionIds[0]!;
  const grading = { calls: 0, failOn: "", before: async () => {} };
  services.grader.grade = async (settings, answer) => {
    grading.calls++;
    await grading.before();
    if (answer === grading.failOn) throw new Error("The worker died.");
    return numberGrader().grade(settings, String(parseFloat(answer) * (settings.scale ?? 1)));
  };
  const ids: string[] = [];
  for (const [at, answer] of answers.entries()) {
    const participation = await participate(services, await course.arrive({ user: { id: `s${at}` } }), activity.id);
    const submission = await submitAnswer(services, activity, participation, questionId, answer);
    if (submission.ok) await submission.finished;
    ids.push(participation.id);
  }
  grading.calls = 0;
  const actor = { role: "staff", userId: owner.ownerId, courseId: owner.courseId } as const;
  const change = (scale: number | undefined, title = "One") => ({
    revisions: [
      {
        questionId,
        content: { ...course.content, title, grading: { ...course.content.grading, scale: scale && scale / 10 } },
      },
    ],
  });
  const due = () => store.collection(regrades).find({ dueAt: { lte: clock.now } });
  const sent = () => Promise.all(ids.map((id) => required(store.collection(deliveries), id)));
  return {
    ...{ ...course, questionId, grading, actor, change, due, sent },
    attemptOf: async (at: number) => (await attemptsOf(store, ids[at]!))[0]!,
    scores: async () => (await sent()).map(({ score }) => score.points),
    log: async () =>
      (await store.collection(markChanges).find({}))
        .map((it) => `${it.cause} ${it.before.points} ${it.after.points}`)
        .sort(),
    state: (id: string) => required(store.collection(regrades), id),
    async work() {
      for (const regrade of await due()) await runRegrade(services, regrade);
    },
  };
}

test("a change is previewed, then regrades each text once, keeps overrides and queues only changed scores", async () => {
  const it = await classWith(["0", "1", "1", "3"]);
  const { services, activity, actor } = it;
  const overridden = await it.attemptOf(3);
  await overrideAttempts(services, "staff", activity, activity.items[0]!, [overridden.id], {
    points: 9,
    comment: "Good.",
  });
  const sequences = (await it.sent()).map(({ sequence }) => sequence);

  const id = (await proposeChange(services, actor, it.change(2)))!;
  await it.work();
  expect(await it.state(id)).toMatchObject({
    state: "ready",
    preview: {
      students: 4,
      up: 0,
      down: 2,
      overrides: 1,
      effects: [
        { before: 9, after: 8 },
        { before: 9, after: 8 },
      ],
    },
  });
  expect([await it.scores(), (await currentVersion(it.store, it.questionId)).number]).toEqual([[10, 9, 9, 9], 1]);

  await Promise.all([decideRegrade(services, id, "regrade"), decideRegrade(services, id, "regrade")]);
  await it.work();
  expect(await it.state(id)).toMatchObject({ state: "done", progress: { done: 4, total: 4 } });
  expect(await it.scores()).toEqual([10, 8, 8, 9]);
  expect((await it.sent()).map(({ sequence }, at) => sequence - sequences[at]!)).toEqual([0, 1, 1, 0]);
  expect(await it.log()).toEqual(["override 7 9", "regrade 9 8", "regrade 9 8"]);
  expect(await it.attemptOf(3)).toMatchObject({
    versionId: (await currentVersion(it.store, it.questionId)).id,
    grade: { points: 4 },
  });
  expect(it.grading.calls).toBe(3);
});

test.each([
  ["discard", "discarded", 1],
  ["keep-marks", "done", 2],
] as const)("%s leaves attempts with their version and their mark", async (decision, state, number) => {
  const it = await classWith(["1"]);
  const before = await it.attemptOf(0);
  const id = (await proposeChange(it.services, it.actor, it.change(2)))!;
  await decideRegrade(it.services, id, decision);
  await it.work();
  expect([(await it.state(id)).state, (await currentVersion(it.store, it.questionId)).number]).toEqual([state, number]);
  expect(await it.attemptOf(0)).toEqual(before);
});

test("a new title needs no preview, and a preview that it overtook is not applied", async () => {
  const it = await classWith(["1"]);
  const id = (await proposeChange(it.services, it.actor, it.change(2)))!;
  expect(await proposeChange(it.services, it.actor, it.change(undefined, "Renamed"))).toBeUndefined();
  await decideRegrade(it.services, id, "regrade");
  await it.work();
  expect([(await it.state(id)).state, await it.scores()]).toEqual(["outdated", [9]]);
});

test("a regrade that is stopped, and then dies, goes on and logs each change once", async () => {
  const it = await classWith(Array.from({ length: 30 }, (_, at) => `1 (${at})`));
  await applyChange(it.services, it.actor, it.change(2));
  const stopping = new AbortController();
  it.grading.before = async () => stopping.abort();
  await runRegrade(it.services, (await it.due())[0]!, stopping.signal);
  expect(new Set(await it.scores())).toEqual(new Set([8, 9]));

  const collection = it.store.collection(attempts);
  const replace = collection.replace;
  collection.replace = () => Promise.reject(new Error("The power failed."));
  await expect(it.work()).rejects.toThrow("power");
  collection.replace = replace;
  expect(await it.due()).toEqual([]);
  it.clock.now += REGRADE_LEASE_MS;
  await it.work();
  expect(await it.scores()).toEqual(Array(30).fill(8));
  expect(await it.log()).toEqual(Array(30).fill("regrade 9 8"));
});

test("a regrade that dies between the attempts and their scores sends those when it goes on", async () => {
  const it = await classWith(["1", "2"]);
  await applyChange(it.services, it.actor, it.change(2));
  jest.spyOn(it.store.collection(deliveries), "replace").mockRejectedValue(new Error("The power failed."));
  await expect(it.work()).rejects.toThrow("power");
  jest.restoreAllMocks();
  expect([(await it.attemptOf(0)).grade?.points, await it.scores()]).toEqual([8, [9, 8]]);
  it.clock.now += REGRADE_LEASE_MS;
  await it.work();
  expect([await it.scores(), await it.log(), it.grading.calls]).toEqual([[8, 6], ["regrade 8 6", "regrade 9 8"], 2]);
  expect(await it.attemptOf(0)).toHaveProperty("evidenceDueAt");
});

test("two regrades at once end at the later version", async () => {
  const it = await classWith(["1", "2"]);
  await applyChange(it.services, it.actor, it.change(2));
  it.grading.before = async () => {
    it.grading.before = async () => {};
    await applyChange(it.services, it.actor, it.change(3));
    await it.work();
  };
  await it.work();
  expect(await it.scores()).toEqual([7, 4]);
});

test("an answer that the grader fails on keeps its mark until it is marked again", async () => {
  const it = await classWith(["1", "2"]);
  it.grading.failOn = "2";
  await applyChange(it.services, it.actor, it.change(2));
  await it.work();
  expect(await it.scores()).toEqual([8, 8]);
  it.grading.failOn = "";
  it.clock.now += 60_000;
  await finishOverdue(it.services);
  expect(await it.scores()).toEqual([8, 6]);
});

test("new points reach the gradebook and the log, and an override keeps its share", async () => {
  const it = await classWith(["0", "3"]);
  const { services, activity } = it;
  await overrideAttempts(services, "staff", activity, activity.items[0]!, [(await it.attemptOf(1)).id], {
    points: 8,
    comment: undefined,
  });
  await saveActivity(services, it.owner, activity.id, {
    ...activity,
    items: [{ questionId: it.questionId, points: 50 }],
  });
  await it.work();
  expect((await it.sent()).map(({ score }) => [score.points, score.maxPoints])).toEqual([
    [50, 50],
    [40, 50],
  ]);
  expect(await it.log()).toEqual(["override 7 8", "rules 10 50", "rules 8 40"]);
});

test("background work for one edit of a database does not undo the next", async () => {
  const it = await classWith([]);
  const database = { id: it.content.databaseId, datasetId: await saveDataset(it.store, { ...FERRIES, rows: {} }) };
  await proposeChange(it.services, it.actor, { revisions: [], database: { ...database, title: "First" } });
  const [first] = await it.due();
  await proposeChange(it.services, it.actor, { revisions: [], database: { ...database, title: "Second" } });
  await runRegrade(it.services, first!);
  expect((await required(it.store.collection(databases), database.id)).title).toBe("Second");
});
