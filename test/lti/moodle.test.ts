import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { decodeJwt } from "jose";
import { attempts } from "../../src/course/attempts.js";
import { deliveries, resendScore } from "../../src/course/deliveries.js";
import { moodle } from "../../src/demo/platform/moodle.js";
import { CLAIMS } from "../../src/lti/vocabulary.js";
import { Agent } from "../support/agent.js";
import { numberGrader } from "../support/course.js";
import { startTestDemo, type TestDemo } from "../support/demo.js";
import { openLink, openPicker, USUAL_RULES } from "../support/desk.js";
import { eventually } from "../support/eventually.js";
import { deliveryBecomes, sitDown } from "../support/lms.js";

let demo: TestDemo;
beforeAll(async () => void (demo = await startTestDemo({ flavour: moodle, parts: { grader: numberGrader() } })));
afterAll(() => demo.close());

/** An answer here is the number of points that it loses. */
async function exam(rules = {}) {
  const { activity, link } = await demo.addActivity(["SELECT 1", "SELECT 2"], { counting: "last", ...rules });
  const seat = await sitDown(demo.platform, link, demo.newStudent());
  return {
    ...seat,
    activity,
    link,
    lose: (answer: string) => seat.answer(activity.items[0]!.questionId, answer),
    becomes: (expected: Record<string, unknown>) =>
      deliveryBecomes(demo.context.store, activity.id, seat.user, expected),
    setCell: (cell: object) =>
      link.lineItem!.results.set(seat.user.id, { points: 1, comment: "", timestamp: 0, ...cell }),
  };
}

test.concurrent(
  "of two submissions within a second the later stands, also if it is lower, and none is refused",
  async () => {
    const { lose, becomes, cell, link } = await exam();
    await lose("1");
    await lose("4");
    const { id } = await becomes({ state: "delivered", score: { points: 6 } });
    expect(cell()).toMatchObject({ points: 6, comment: expect.stringContaining("Question 1: 6 of 10") });
    expect(
      link.lineItem!.history.filter(({ comment, gradingProgress }) => !comment || gradingProgress !== "FullyGraded"),
    ).toEqual([]);
    expect(demo.logLines.filter((line) => line.includes(id) && line.includes("not delivered"))).toEqual([]);
  },
);

test.concurrent("409 is no delivery: the score goes again until Moodle's clock has caught up", async () => {
  const { lose, becomes, cell, setCell } = await exam();
  setCell({ timestamp: Date.now() + 60_000 });
  await lose("2");
  await becomes({ state: "waiting", reason: { code: "conflict" } });
  setCell({ timestamp: Date.now() });
  await becomes({ state: "delivered" });
  expect(cell()?.points).toBe(8);
});

test.concurrent("a locked grade is tried again, holds nobody else up, and arrives once it is unlocked", async () => {
  const [locked, other] = [await exam(), await exam()];
  locked.setCell({ locked: true });
  await locked.lose("2");
  await locked.becomes({ state: "waiting", reason: { code: "lms-error", status: 500 } });
  await other.lose("3");
  await other.becomes({ state: "delivered" });
  locked.setCell({ locked: false });
  await eventually(() => expect(locked.cell()?.points).toBe(8));
});

test.concurrent("a teacher's override stays", async () => {
  const { lose, becomes, cell, setCell } = await exam();
  setCell({ points: 17, overridden: true });
  await lose("2");
  await becomes({ state: "delivered" });
  expect(cell()?.points).toBe(17);
});

test.concurrent("an unenrolled student and a deleted item are lasting refusals, which a resend can mend", async () => {
  const [left, deleted] = [await exam(), await exam()];
  demo.course.roles.delete(left.user.id);
  deleted.link.lineItem = undefined;
  await Promise.all([left.lose("2"), deleted.lose("2")]);
  await deleted.becomes({ state: "refused", reason: { code: "line-item-gone" } });
  const { id } = await left.becomes({ state: "refused", reason: { code: "rejected", status: 400 } });
  demo.course.roles.set(left.user.id, "Learner");
  await resendScore(demo.context, id);
  await left.becomes({ state: "delivered" });
});

test.concurrent("a second line item, which hides the first from launches, does not stop scores", async () => {
  const { link, activity } = await exam();
  link.settings = { secondLineItem: true };
  const seat = await sitDown(demo.platform, link, demo.newStudent());
  await seat.answer(activity.items[0]!.questionId, "2");
  await eventually(() => expect(seat.cell()?.points).toBe(8));
});

test.concurrent("variables that Moodle leaves unresolved set no date", async () => {
  const { link, user, page } = await exam({ closesAt: Date.UTC(2020, 0, 1) });
  const { form } = await new Agent().login(demo.platform, { user, course: demo.course, link });
  expect(decodeJwt(form.fields.id_token!)[CLAIMS.custom]).toMatchObject({
    querymark_closes: "$ResourceLink.available.endDateTime",
  });
  expect(page.text).toMatch(/closed/i);
});

test.concurrent.each([
  ["2,5", 3],
  ["250", 100],
])("an activity of %s points gets a column of %d, and scores are rescaled", async (points, maximum) => {
  const course = demo.platform.campus.addCourse("Test course");
  demo.platform.campus.enrol(course, demo.instructor, "Instructor");
  const student = demo.platform.campus.enrol(course, demo.newStudent(), "Learner");
  const desk = await openPicker(demo, course);
  await desk.post("/picker", { add: "starter-1" });
  await desk.agent.submit(
    await desk.post("/picker", { ...USUAL_RULES, title: "Sheet", "points-starter-1": points, go: "save" }),
  );
  const seat = await sitDown(demo.platform, demo.platform.campus.linksOf(course)[0]!, student);
  await seat.answer(seat.page.form.fields.question!, "0");
  await eventually(() => expect(seat.cell()?.points).toBe(maximum));
});

test("the class list has every student of a long roster, and no teacher", async () => {
  const { link } = await exam();
  const last = Array.from({ length: 60 }, () => demo.newStudent()).at(-1)!;
  const desk = await openLink(demo, link);
  await desk.post("/class/roster");
  const { text } = await desk.get("/class");
  expect(text).toContain(last.name);
  expect(text).not.toContain(demo.instructor.name);
});

test("a non-editing teacher is listed as a student until their first launch, which is an instructor's", async () => {
  const { campus } = demo.platform;
  const { link, activity } = await exam();
  const tutor = campus.enrol(demo.course, campus.addUser("Test tutor"), "Assistant");
  const teacher = await openLink(demo, link);
  expect((await teacher.post("/class/roster")).text).toContain(tutor.name);

  const desk = await openLink(demo, link, tutor);
  expect(desk.page.text).toContain("SELECT 2");
  await desk.answer(activity.items[0]!.questionId, "2");
  const { store } = demo.context;
  expect(await store.collection(attempts).find({ activityId: activity.id })).toMatchObject([{ kind: "preview" }]);
  expect(await store.collection(deliveries).find({ activityId: activity.id })).toEqual([]);
  expect((await teacher.post("/class/roster")).text).not.toContain(tutor.name);
});

test("while Moodle blocks the tool's address, no link is added and scores wait, with the cause", async () => {
  const blocked = await startTestDemo({ flavour: moodle, parts: { grader: numberGrader() } });
  try {
    const { platform, context, student } = blocked;
    const allowed = platform.tool;
    platform.tool = { ...allowed, keys: () => Promise.reject(new Error("The URL is blocked.")) };
    platform.interceptors.post(moodle.paths.token, (_req, res, next) => {
      if (platform.tool === allowed) return next();
      res.status(404).send(`<!DOCTYPE html>${"<div></div>".repeat(50)}<p>Exception - jwks_helper::fix_jwks_alg()</p>`);
    });
    const desk = await openPicker(blocked);
    const back = await desk.post("/picker", { ...USUAL_RULES, add: "starter-1", go: "save" });
    expect((await desk.agent.submit(back)).text).toContain("Nothing was added");

    const { activity, link } = await blocked.addActivity(["SELECT 1"]);
    const seat = await sitDown(platform, link, student);
    await seat.answer(activity.items[0]!.questionId, "2");
    const reason = { code: "unauthorized", detail: expect.stringContaining("may block the address") };
    await deliveryBecomes(context.store, activity.id, student, { state: "waiting", reason });
    expect((await (await openLink(blocked, link)).get("/class")).text).toContain("cannot fetch Querymark's keys");
    platform.tool = allowed;
    await eventually(() => expect(seat.cell()?.points).toBe(8));
  } finally {
    await blocked.close();
  }
});

test("a copied course keeps the custom values, and its scores go to its own column", async () => {
  const { campus } = demo.platform;
  const { link: original, user, lose, becomes, cell } = await exam();
  await lose("2");
  await becomes({ state: "delivered" });
  const course = campus.addCourse("Next term", [demo.course.id]);
  campus.enrol(course, demo.instructor, "Instructor");
  campus.enrol(course, user, "Learner");
  const link = campus.copyLink(original, course);
  await (await openLink(demo, link)).post("/copy", { source: original.custom.querymark_activity! });

  const seat = await sitDown(demo.platform, link, user);
  await seat.answer(seat.page.form.fields.question!, "5");
  await eventually(() => expect(seat.cell()?.points).toBe(5));
  expect(cell()?.points).toBe(8);
});
