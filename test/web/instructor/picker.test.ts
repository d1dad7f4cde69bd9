import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { decodeJwt } from "jose";
import { activities } from "../../../src/course/activities.js";
import { scopedId } from "../../../src/course/ids.js";
import { ACTIVITY_PARAMETER } from "../../../src/course/links.js";
import type { CampusCourse, CampusLink } from "../../../src/demo/platform/campus.js";
import { gradebookMaximum } from "../../../src/lti/deep-linking.js";
import { reviseQuestion } from "../../support/course.js";
import { startTestDemo, type TestDemo } from "../../support/demo.js";
import { openLink, openPicker, USUAL_RULES } from "../../support/desk.js";

let demo: TestDemo;
beforeAll(async () => void (demo = await startTestDemo()));
afterAll(() => demo.close());

const SECRET = "SELECT name FROM ferry WHERE seats = 4711";

function newCourse(original?: CampusCourse, teacher = demo.instructor) {
  const { campus } = demo.platform;
  const course = original ? campus.copyCourse(original, "Next term") : campus.addCourse("Last term");
  campus.enrol(course, teacher, "Instructor");
  campus.enrol(course, demo.student, "Learner");
  return course;
}
const activitiesOf = ({ id }: CampusCourse) =>
  demo.context.store.collection(activities).find({ courseId: scopedId(demo.platform.deployment, "course", id) });

async function addActivity(course: CampusCourse, title: string, question = "starter-1") {
  const desk = await openPicker(demo, course);
  await desk.agent.submit(await desk.post("/picker", { ...USUAL_RULES, title, add: question, go: "save" }));
  return demo.platform.campus.linksOf(course).at(-1)!;
}

async function setReference(course: CampusCourse, title: string, reference: string) {
  const { questionId } = (await activitiesOf(course)).find((it) => it.title === title)!.items[0]!;
  await reviseQuestion(demo.context, questionId, { grading: { references: [reference] } });
}
const homeText = async (link: CampusLink, user = demo.instructor) => (await openLink(demo, link, user)).page.text;

test("the picker returns a link with its line item, the questions in order and the rules", async () => {
  const course = newCourse();
  const desk = await openPicker(demo, course);
  for (const add of ["starter-1", "starter-2", "starter-3"]) await desk.post("/picker", { add });
  await desk.post("/picker", { up: "starter-3" });
  await desk.post("/picker", { remove: "starter-1" });
  const rules = { attemptLimit: "3", retryPenalty: "12,5", closesAt: "2031-07-01T12:00", timeZone: "Europe/Berlin" };
  const fields = { ...USUAL_RULES, ...rules, title: 'A "<b>" sheet', "points-starter-3": "2,5", go: "save" };
  const [form] = await Promise.all([desk.post("/picker", fields), desk.post("/picker", fields)]);
  const [item] = decodeJwt(form.form.fields.JWT!)["https://purl.imsglobal.org/spec/lti-dl/claim/content_items"] as [];
  expect(item).not.toHaveProperty("url");
  await desk.agent.submit(form);

  const [link] = demo.platform.campus.linksOf(course);
  expect(link).toMatchObject({ title: 'A "<b>" sheet', lineItem: { scoreMaximum: 12.5 } });
  expect(await activitiesOf(course)).toMatchObject([
    {
      items: [{ points: 2.5 }, { points: 10 }],
      rules: { attemptLimit: 3, retryPenalty: 0.125, closesAt: Date.UTC(2031, 6, 1, 10) },
    },
  ]);
  expect(await homeText(link!, demo.student)).toMatch(/Islands.*Large and modern/);
});

test.each([
  [{ attemptLimit: "1.5" }, "Enter a whole number"],
  [{ retryPenalty: "120" }, "from 0 to 100"],
  [{ "points-starter-1": "0" }, "above 0"],
  [{ opensAt: "2031-01-02T00:00", closesAt: "2031-01-01T00:00" }, "close after it opens"],
  [{ opensAt: "2031-03-30T02:30", timeZone: "Europe/Berlin" }, "never show this time"],
  [{ timeZone: "Atlantis", opensAt: "2031-01-02T00:00" }, "Choose one from the list"],
  [{ remove: "starter-1" }, "at least one question"],
])("the picker refuses %j and keeps what was typed", async (fields, words) => {
  const desk = await openPicker(demo, newCourse());
  await desk.post("/picker", { add: "starter-1" });
  const page = await desk.post("/picker", { ...USUAL_RULES, title: "Kept", go: "save", ...fields });
  expect([page.status, page.text]).toEqual([422, expect.stringContaining(words)]);
  expect(page.html).toContain('value="Kept"');
});

test("Moodle gets a whole maximum from 1 to 100", () => {
  expect([0.2, 12.5, 250].map((points) => gradebookMaximum(points, "moodle"))).toEqual([1, 13, 100]);
  expect(gradebookMaximum(250, "canvas")).toBe(250);
});

test("a link without an activity is not ready for students until staff have used the picker", async () => {
  const link = demo.platform.campus.addLink(newCourse(), { title: "Empty", scoreMaximum: 100 });
  expect(await homeText(link, demo.student)).toMatch(/not ready/i);
  const desk = await openLink(demo, link);
  expect(desk.page.url).toMatch(/picker$/);
  await desk.post("/picker", { ...USUAL_RULES, add: "starter-1", go: "save" });
  expect(await homeText(link, demo.student)).toContain("The fleet");
});

test("selecting new content for a link replaces its activity", async () => {
  const course = newCourse();
  const link = await addActivity(course, "Old");
  await homeText(link);
  Object.assign(link.custom, (await addActivity(course, "New", "starter-3")).custom);
  expect(await homeText(link, demo.student)).toContain("Islands");
  expect((await activitiesOf(course)).find(({ title }) => title === "Old")?.linkId).toBeUndefined();
});

test("a duplicate gets questions of its own, once, however many launch it together", async () => {
  const course = newCourse();
  const link = await addActivity(course, "Sheet");
  await homeText(link);
  const duplicate = demo.platform.campus.copyLink(link, course, "Sheet (copy)");
  const pages = await Promise.all([1, 2, 3].map(() => homeText(duplicate, demo.student)));
  for (const text of pages) expect(text).toContain("The fleet");
  expect(await activitiesOf(course)).toHaveLength(2);
  await setReference(course, "Sheet (copy)", SECRET);
  expect(await homeText(duplicate)).toContain(SECRET);
  expect(await homeText(link)).not.toContain(SECRET);
});

test("one click copies a course, whose edits reach the next copy and not the original", async () => {
  const { campus } = demo.platform;
  const first = newCourse();
  const original = await addActivity(first, "One");
  await addActivity(first, "Two", "starter-3");
  const second = newCourse(first);
  const [one, two] = campus.linksOf(second) as [CampusLink, CampusLink];
  expect(await homeText(one, demo.student)).toMatch(/not ready/i);
  const desk = await openLink(demo, one);
  await desk.agent.submit(desk.page, { wholeCourse: "on" });
  expect(await homeText(one, demo.student)).toContain("The fleet");
  expect(await homeText(two, demo.student)).toContain("Islands");

  await setReference(second, "One", SECRET);
  expect(await homeText(original)).not.toContain(SECRET);
  const third = await openLink(demo, campus.linksOf(newCourse(second))[0]!);
  expect((await third.agent.submit(third.page)).text).toContain(SECRET);
});

test("a student who teaches elsewhere gets a copy only if the original's staff allow it", async () => {
  const { campus } = demo.platform;
  const course = newCourse();
  const link = await addActivity(course, "Exam");
  await setReference(course, "Exam", SECRET);
  await homeText(link, demo.student);
  const theirs = campus.copyCourse(course, "Their course");
  campus.enrol(theirs, demo.student, "Instructor");
  campus.enrol(theirs, demo.instructor, "Instructor");
  const copied = campus.linksOf(theirs)[0]!;
  // Being lured into opening the link allows nothing.
  await homeText(copied);

  const desk = await openLink(demo, copied, demo.student);
  expect(desk.page.text).toContain("comes from another course");
  expect(desk.page.text).not.toContain("4711");
  expect((await desk.post("/copy", { source: link.custom[ACTIVITY_PARAMETER]! })).status).toBe(404);
  await desk.post("/copy-requests");
  expect(await activitiesOf(theirs)).toEqual([]);

  const owner = await openLink(demo, link);
  expect(owner.page.text).toContain("Demo student asks for a copy of this activity for the course “Their course”");
  await owner.agent.submit(owner.page, { answer: "allow" });
  expect(await homeText(copied, demo.student)).toContain(SECRET);
});

test("settings show a colleague's change, and say when their own are not saved", async () => {
  const link = await addActivity(newCourse(), "Sheet");
  const [mine, theirs] = [await openLink(demo, link), await openLink(demo, link)];
  expect((await mine.get("/picker")).text).not.toContain("not saved yet");
  await theirs.post("/picker", { ...USUAL_RULES, title: "Sheet", add: "starter-3", go: "save" });
  expect((await mine.get("/picker")).text).toMatch(/Its questions The fleet.*Islands.*Question bank/);
  await mine.post("/picker", { ...USUAL_RULES, title: "Renamed" });
  expect((await mine.get("/picker")).text).toContain("not saved yet");
});

test("copying one activity does not pass on an exam that began as its duplicate", async () => {
  const { campus } = demo.platform;
  const first = newCourse();
  const sheet = await addActivity(first, "Sheet");
  await homeText(sheet);
  await homeText(campus.copyLink(sheet, first, "Exam"));
  await setReference(first, "Exam", SECRET);
  const second = newCourse(first);
  const [copiedSheet, copiedExam] = campus.linksOf(second) as [CampusLink, CampusLink];
  const desk = await openLink(demo, copiedSheet);
  await desk.agent.submit(desk.page);
  expect(await homeText(copiedExam, demo.student)).toMatch(/not ready/i);
  expect((await activitiesOf(second)).map(({ title }) => title)).toEqual(["Sheet"]);
  const exam = await openLink(demo, copiedExam);
  expect((await exam.agent.submit(exam.page)).text).toContain(SECRET);
});
