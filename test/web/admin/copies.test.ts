import { afterEach, beforeEach, expect, test } from "@jest/globals";
import { ACTIVITY_PARAMETER } from "../../../src/course/links.js";
import type { CampusLink, CampusUser } from "../../../src/demo/platform/campus.js";
import { CLAIMS } from "../../../src/lti/vocabulary.js";
import { adminSecretOf } from "../../../src/web/admin/secret.js";
import { Agent } from "../../support/agent.js";
import { startTestDemo, type TestDemo } from "../../support/demo.js";
import { openLink, USUAL_RULES } from "../../support/desk.js";

let demo: TestDemo;
beforeEach(async () => void (demo = await startTestDemo()));
afterEach(() => demo.close());

const SECRET = "SELECT name FROM ferry WHERE seats = 4711";

/** The link in a copy of its course, which someone else teaches. */
function inherit(original: CampusLink, heir: CampusUser = demo.platform.campus.addUser("Test heir")) {
  const { campus } = demo.platform;
  const course = campus.copyCourse(original.course, "<b>Next term");
  campus.enrol(course, heir, "Instructor");
  const student = campus.enrol(course, campus.addUser("Test newcomer"), "Learner");
  const link = campus.linksOf(course).find(({ title }) => title === original.title)!;
  const studentText = async (opened = link) => (await openLink(demo, opened, student)).page.text;
  return { link, studentText, open: () => openLink(demo, link, heir) };
}

async function exam() {
  const { link } = await demo.addActivity([SECRET]);
  await openLink(demo, link, demo.student);
  return link;
}

async function adminPage() {
  const agent = new Agent();
  const page = await agent.post(`${demo.toolUrl}/admin/sign-in`, { secret: adminSecretOf(demo.context.settings) });
  const url = demo.toolUrl + /\/admin\/copy-requests\/\w+/.exec(page.html)?.[0];
  return {
    ...page,
    url,
    answer: (fields: Record<string, string>) => agent.post(url, { ...page.form.fields, ...fields }),
  };
}

test("the admin lets the heir of a course have its questions, and sees no reference", async () => {
  const { link, open, studentText } = inherit(await exam());
  expect((await open()).page.text).toContain("administrator can answer in their place");
  expect((await (await open()).post("/copy-requests")).text).toContain("ask Querymark's administrator");
  expect(await studentText()).toContain("Not ready yet");

  const admin = await adminPage();
  expect(admin.text).toMatch(
    /Test heir \(ID 4\) asks for the questions of “Test activity” in the course <b>Next term \(ID 2\)/,
  );
  expect(admin.html).not.toMatch(/4711|<b>|a student in the original/);
  expect((await new Agent().post(admin.url, { ...admin.form.fields, answer: "allow" })).status).toBe(401);
  expect((await admin.answer({ answer: "allow", _csrf: "other" })).status).toBe(403);
  expect((await open()).page.text).not.toContain("4711");

  const done = await admin.answer({ answer: "allow" });
  expect(done.text).toContain("The questions were copied");
  expect(done.text).not.toContain("Requests for a copy");
  expect((await open()).page.text).toContain(SECRET);
  expect(await studentText()).toContain("Write the query.");
  expect(await studentText(demo.platform.campus.linksOf(link.course)[0])).toContain("Not ready yet");
});

test("the whole course can come along", async () => {
  const { link, open, studentText } = inherit(await exam());
  await (await open()).post("/copy-requests");
  await (await adminPage()).answer({ answer: "allow", wholeCourse: "on" });
  expect(await studentText(demo.platform.campus.linksOf(link.course)[0])).toContain("The fleet");
});

test("a student of the original is pointed out, and declining copies nothing", async () => {
  const { open } = inherit(await exam(), demo.student);
  await (await open()).post("/copy-requests");
  const admin = await adminPage();
  expect(admin.text).toContain("a student in the original: Demo student (ID 2)");
  await admin.answer({ answer: "decline" });
  expect((await admin.answer({ answer: "allow" })).status).toBe(409);
  expect((await open()).page.text).toContain("Ask for a copy");
});

test("an approval holds only for the activity that the admin was shown", async () => {
  const { custom } = await exam();
  const { link, open } = inherit(demo.platform.campus.links.get("1")!);
  await (await open()).post("/copy-requests");
  const admin = await adminPage();
  Object.assign(link.custom, custom);
  await (await open()).post("/copy-requests");
  expect((await admin.answer({ answer: "allow" })).status).toBe(409);
  expect((await open()).page.text).not.toContain("4711");
});

test.each([
  ["an unknown activity", { [CLAIMS.custom]: { [ACTIVITY_PARAMETER]: "unknown" } }],
  ["an activity of another installation", { [CLAIMS.deploymentId]: "2" }],
])("a request for %s cannot be allowed", async (_, claims) => {
  const original = await exam();
  const { link } = inherit(original);
  const agent = new Agent();
  const user = demo.platform.campus.enrol(link.course, demo.newStudent(), "Instructor");
  await agent.submit(await agent.launch(demo.platform, { user, course: link.course, link, claims }));
  const admin = await adminPage();
  expect(admin.text).toContain("has no such activity");
  expect((await admin.answer({ answer: "allow", source: original.custom[ACTIVITY_PARAMETER]! })).status).toBe(409);
});

test("a link that names no activity is found by its title and the course's history, whose ids are encoded", async () => {
  const { campus } = demo.platform;
  const course = { ...campus.addCourse("Last term"), id: "db 101, spring" };
  campus.enrol(course, demo.instructor, "Instructor");
  const original = campus.addLink(course, { title: "Week 1" });
  await (
    await openLink(demo, original)
  ).post("/picker", { ...USUAL_RULES, title: "Ferries", add: "starter-1", go: "save" });

  const { open, studentText } = inherit(original);
  const desk = await open();
  expect(desk.page.text).toContain("Did this link come with the course?");
  await desk.agent.submit(desk.page);
  expect((await openLink(demo, original)).page.text).toContain("Test heir asks for a copy");
  await (await adminPage()).answer({ answer: "allow" });
  expect(await studentText()).toContain("The fleet");
});
