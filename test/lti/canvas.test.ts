import { afterAll, afterEach, beforeAll, expect, test } from "@jest/globals";
import type { RequestHandler } from "express";
import { attempts as attemptRecords } from "../../src/course/attempts.js";
import { members } from "../../src/course/courses.js";
import { resendScore } from "../../src/course/deliveries.js";
import { publishScore } from "../../src/course/publish-score.js";
import type { LinkSettings } from "../../src/demo/platform/campus.js";
import { canvas } from "../../src/demo/platform/canvas.js";
import { loginUrl } from "../../src/demo/platform/launches.js";
import { createPlatform } from "../../src/demo/platform/platform.js";
import { registerPlatform } from "../../src/lti/platforms.js";
import { HOSTED_CANVAS } from "../../src/lti/registration/lms-kinds.js";
import { SCOPES } from "../../src/lti/vocabulary.js";
import { update } from "../../src/store/update.js";
import { listen } from "../../src/web/listen.js";
import { Agent } from "../support/agent.js";
import { numberGrader } from "../support/course.js";
import { startTestDemo, type TestDemo } from "../support/demo.js";
import { openLink, openPicker, USUAL_RULES } from "../support/desk.js";
import { eventually } from "../support/eventually.js";
import { deliveryBecomes, loseReply, sitDown } from "../support/lms.js";

const HOUR = 3_600_000;
let demo: TestDemo;
/** Each is used up by one post of a score. */
let faults: RequestHandler[] = [];
beforeAll(async () => {
  demo = await startTestDemo({ flavour: canvas, parts: { grader: numberGrader() } });
  demo.platform.interceptors.post(/scores$/, (req, res, next) =>
    faults.length > 0 ? faults.shift()!(req, res, next) : next(),
  );
});
afterEach(() => void (faults = []));
afterAll(() => demo.close());

const dropRequest: RequestHandler = (req) => void req.socket.destroy();

/** An answer here is the number of points that it loses. */
async function exam(settings: LinkSettings = {}) {
  const { activity, link } = await demo.addActivity(["SELECT 1", "SELECT 2"]);
  link.settings = settings;
  const seat = await sitDown(demo.platform, link, demo.newStudent());
  const becomes = (expected: Record<string, unknown>) =>
    deliveryBecomes(demo.context.store, activity.id, seat.user, expected);
  return {
    ...seat,
    link,
    becomes,
    lose: (answer: string, question = 0) => seat.answer(activity.items[question]!.questionId, answer),
    delivered: (points: number) => becomes({ state: "delivered", score: { points } }),
    attempts: () => demo.context.store.collection(attemptRecords).find({ activityId: activity.id }),
    counts: () => [seat.cell()?.submissions?.length, seat.cell()?.comments?.length],
  };
}

test("a submission carries the SQL as text and the student's own time, however late it is delivered", async () => {
  const { lose, delivered, cell, attempts } = await exam();
  faults = [(_req, res) => void res.status(403).send("403 Forbidden (Rate Limit Exceeded)")];
  await lose("2 <b> & c\0");
  await delivered(8);
  const [{ submittedAt }] = (await attempts()) as [never];
  expect(cell()?.submissions).toEqual([
    { at: submittedAt, body: "<h3>Question 1</h3><pre>2 &#60;b&#62; &#38; c\ufffd</pre>" },
  ]);
  expect(cell()?.comments).toEqual([expect.stringContaining("8 of 10")]);
});

test("a resend adds nothing, and a changed mark adds a comment but no attempt", async () => {
  const { lose, delivered, counts, attempts, link } = await exam();
  await lose("2");
  const { id } = await delivered(8);
  await resendScore(demo.context, id);
  await eventually(() => expect(link.lineItem!.history).toHaveLength(2));
  expect(counts()).toEqual([1, 1]);

  const override = { points: 9, staffId: "any", at: 0 };
  await update(demo.context.store.collection(attemptRecords), (await attempts())[0]!.id, (it) => ({ ...it, override }));
  await publishScore(demo.context, id);
  await delivered(9);
  expect(counts()).toEqual([1, 2]);
});

test.each([
  ["its reply is lost", [loseReply]],
  ["it is lost itself", [dropRequest]],
  ["both happen", [loseReply, dropRequest]],
])("a post counts once when %s", async (_, planned) => {
  const { lose, delivered, counts } = await exam();
  faults = [...planned];
  await lose("2");
  await delivered(8);
  expect(faults).toEqual([]);
  expect(counts()).toEqual([1, 1]);
});

test("a new answer after a lost reply is a second submission, and no more", async () => {
  const { lose, becomes, delivered, counts } = await exam();
  faults = [loseReply, loseReply];
  await lose("2");
  await becomes({ reason: { code: "unreachable" } });
  await lose("1");
  await delivered(9);
  expect(counts()).toEqual([2, 2]);
});

test("without the scope for results, a doubtful post is not doubled and its points arrive", async () => {
  const { tool } = demo.platform;
  demo.platform.tool = { ...tool, scopes: [SCOPES.score] };
  demo.platform.accessTokens.clear();
  await registerPlatform(demo.context.lti, demo.platform.registration);
  const { lose, delivered, counts, cell } = await exam();
  faults = [loseReply];
  await lose("2");
  await delivered(8);
  demo.platform.tool = tool;
  expect([cell()?.points, ...counts()]).toEqual([8, 1, 1]);
});

test("points still arrive when Canvas's attempts are used up", async () => {
  const { lose, delivered, counts, cell } = await exam({ allowedAttempts: 1 });
  await lose("2");
  await delivered(8);
  await lose("0", 1);
  await delivered(18);
  expect([cell()?.points, ...counts()]).toEqual([18, 1, 2]);
});

test.each([
  [{ concluded: true }, 422],
  [{ ofAnotherTool: true }, 412],
])("%j is a lasting refusal", async (settings, status) => {
  const { lose, becomes } = await exam(settings);
  await lose("2");
  await becomes({ state: "refused", reason: { code: "rejected", status } });
});

test("a later timestamp in Canvas, and a key that is off, pass", async () => {
  const { lose, becomes, delivered, link, user, counts } = await exam();
  link.lineItem!.results.set(user.id, { points: 1, comment: "", timestamp: Date.now() + HOUR });
  await lose("2");
  await becomes({ state: "waiting", reason: { code: "conflict", status: 400 } });
  const { tool } = demo.platform;
  demo.platform.tool = { ...tool, active: false };
  link.lineItem!.results.clear();
  await becomes({ state: "waiting", reason: { code: "unauthorized", status: 401 } });
  demo.platform.tool = tool;
  await delivered(8);
  expect(counts()).toEqual([1, 1]);
});

test("a new assignment starts unpublished, and a score waits until it is published", async () => {
  const desk = await openPicker(demo);
  await desk.agent.submit(await desk.post("/picker", { ...USUAL_RULES, title: "Sheet", add: "starter-1", go: "save" }));
  const link = demo.platform.campus.linksOf(demo.course).at(-1)!;
  const seat = await sitDown(demo.platform, link, demo.newStudent());
  await seat.answer(seat.page.form.fields.question!, "2");
  await deliveryBecomes(demo.context.store, link.custom.querymark_activity!, seat.user, {
    state: "waiting",
    reason: { status: 422 },
  });
  link.settings = {};
  await eventually(() => expect(seat.cell()?.points).toBe(8));
});

test.each([
  ["after the due date", { dueAt: -HOUR }, 1],
  ["between the due date and the lock date", { unlockAt: -2 * HOUR, dueAt: -HOUR, lockAt: HOUR }, 1],
  ["after the lock date", { dueAt: -2 * HOUR, lockAt: -HOUR }, 0],
  ["before the unlock date", { unlockAt: HOUR }, 0],
])("%s, %j, %d answer is taken", async (_, offsets, taken) => {
  const { lose, attempts, delivered } = await exam(
    Object.fromEntries(Object.entries(offsets).map(([name, offset]) => [name, Date.now() + offset])),
  );
  await lose("2");
  expect(await attempts()).toHaveLength(taken);
  if (taken) await delivered(8);
});

test("two schools with hosted Canvas's issuer and the same ids stay apart, and names may be absent", async () => {
  // The issuer is only a name here: all of a school's addresses are on loopback.
  const { issuer } = HOSTED_CANVAS.canvas!;
  const listeners = [await listen("127.0.0.1", 0), await listen("127.0.0.1", 0)];
  async function school(index: number) {
    const url = `http://127.0.0.1:${listeners[index]!.port}`;
    const platform = await createPlatform({
      url,
      toolUrl: demo.toolUrl,
      flavour: canvas,
      issuer,
      clientId: `${index}`,
    });
    listeners[index]!.serve(platform.app);
    platform.tool = { ...platform.tool, sendsNames: false };
    await registerPlatform(demo.context.lti, platform.registration);
    const { campus } = platform;
    const course = campus.addCourse("Same id");
    const teacher = campus.enrol(course, campus.addUser("Unnamed"), "Instructor");
    const user = campus.enrol(course, campus.addUser("Unnamed"), "Learner");
    return { platform, teacher, user, course, link: campus.addLink(course, { title: "Sheet", scoreMaximum: 10 }) };
  }
  try {
    const [one, other] = [await school(0), await school(1)];
    const agent = new Agent();
    const picker = await agent.launch(one.platform, { ...one, user: one.teacher });
    await agent.submit(picker, { ...USUAL_RULES, add: "starter-1", go: "save" });
    const seat = await sitDown(one.platform, one.link, one.user);
    await seat.answer(seat.page.form.fields.question!, "0");
    await eventually(() => expect(seat.cell()?.points).toBe(10));
    expect((await sitDown(other.platform, other.link, other.user)).page.text).toContain("Not ready yet");
    const unnamed = (await demo.context.store.collection(members).find({})).filter(({ name }) => !name);
    expect(unnamed.map(({ role }) => role).sort()).toEqual(["staff", "student", "student"]);

    const unaddressed = new URL(loginUrl(one.platform, one));
    unaddressed.searchParams.delete("client_id");
    expect((await agent.request(unaddressed.href)).text).toContain("client id not given");
    const misaddressed = await agent.launch(other.platform, { ...other, claims: { aud: "0" } });
    expect(misaddressed.text).toContain("meant for another tool");
  } finally {
    for (const listener of listeners) await listener.close();
  }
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
