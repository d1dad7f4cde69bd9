import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { attempts } from "../../src/course/attempts.js";
import { deliveries } from "../../src/course/deliveries.js";
import type { CampusLink, CampusUser } from "../../src/demo/platform/campus.js";
import { sessions } from "../../src/lti/sessions.js";
import { update } from "../../src/store/update.js";
import { Agent, sessionUrl } from "../support/agent.js";
import { startTestDemo, type TestDemo } from "../support/demo.js";
import { eventually } from "../support/eventually.js";

const REFERENCE = "SELECT name FROM ferry WHERE seats > 4711";
let demo: TestDemo;
beforeAll(async () => void (demo = await startTestDemo()));
afterAll(() => demo.close());

async function open(link: CampusLink, user: CampusUser = demo.student, agent = new Agent()) {
  return { agent, page: await agent.launch(demo.platform, { user, course: demo.course, link }) };
}

test("two tabs of one browser keep their own person and activity", async () => {
  const [a, b] = [await demo.addActivity([REFERENCE]), await demo.addActivity([REFERENCE])];
  const { agent, page } = await open(a.link);
  await open(b.link, demo.instructor, agent);
  expect((await agent.submit(page, { answer: REFERENCE })).text).toContain("Attempt 1: 10 of 10 points");
  await eventually(() => expect(a.link.lineItem?.results.get(demo.student.id)?.points).toBe(10));
  expect((await agent.request(page.url)).text).toContain("Attempt 1");
  expect((await agent.request(`${sessionUrl(page)}/instructor/home`)).status).toBe(403);
});

test("a page's address opens nothing, and no secret is in it or in the log", async () => {
  const { link } = await demo.addActivity([REFERENCE]);
  const { agent, page } = await open(link);
  const other = await open(link, demo.newStudent());
  const secretOf = ({ cookies }: Agent) =>
    [...cookies.values()].find(({ pair }) => pair.startsWith("qm_session="))!.pair;
  expect((await new Agent().request(page.url)).status).toBe(401);
  expect((await new Agent().request(page.url, { headers: { cookie: secretOf(other.agent) } })).status).toBe(401);
  const log = demo.logLines.join();
  expect(log).toContain("/s/:id/student/activity");
  expect(log + page.url + page.html).not.toContain(secretOf(agent).split("=")[1]);
  expect(log).not.toMatch(/eyJ|[0-9a-f]{32}/);
});

test("a form without its token, or of an ended session, saves nothing and hands the answer back", async () => {
  const { link, activity } = await demo.addActivity([REFERENCE]);
  const { agent, page } = await open(link);
  const answer = "SELECT '</textarea>'";
  const withoutToken = await agent.submit(page, { answer, _csrf: "" });
  const id = sessionUrl(page).split("/").at(-1)!;
  await update(demo.context.store.collection(sessions), id, (session) => ({ ...session, expiresAt: Date.now() }));
  const ended = await agent.submit(page, { answer });
  expect([withoutToken.status, ended.status]).toEqual([403, 401]);
  for (const { text } of [withoutToken, ended]) expect(text).toContain(answer);
  expect(await demo.context.store.collection(attempts).count({ activityId: activity.id })).toBe(0);
});

test("a preview is marked and sends no score", async () => {
  const { link, activity } = await demo.addActivity([REFERENCE]);
  const { agent, page } = await open(link, demo.instructor);
  const preview = await agent.request(`${sessionUrl(page)}/student/activity`);
  expect((await agent.submit(preview, { answer: REFERENCE })).text).toContain("10 of 10 points");
  expect(await demo.context.store.collection(deliveries).count({ activityId: activity.id })).toBe(0);
});

test.each([
  ["points", false],
  ["auto", false],
  ["full", true],
] as const)("at the level %s, the page and the comment reveal the reference: %s", async (feedback, revealed) => {
  const { link } = await demo.addActivity(["SELECT name FROM ferry WHERE name <> 'Zebra'"], { feedback });
  const { agent, page } = await open(link);
  const { html } = await agent.submit(page, { answer: "SELECT name FROM ferry" });
  const comment = await eventually(() => link.lineItem!.results.get(demo.student.id)!.comment!);
  expect([html.includes("Zebra"), comment.includes("Zebra")]).toEqual([revealed, revealed]);
});

test("a refused answer stays on the page with the reason", async () => {
  const { link } = await demo.addActivity([REFERENCE], { attemptLimit: 1 });
  const { agent, page } = await open(link);
  await agent.submit(page, { answer: "SELECT 1" });
  const { status, text } = await agent.submit(page, { answer: "SELECT 'second'" });
  expect(status).toBe(422);
  expect(text).toMatch(/SELECT 'second'.*used all your attempts/);
});

test("before the opening time, or without an activity, a student sees no question", async () => {
  const { link, activity } = await demo.addActivity([REFERENCE], {
    opensAt: Date.UTC(2999, 0, 1, 8),
    timeZone: "Europe/Berlin",
  });
  const { agent, page } = await open(link);
  expect(page.text).toMatch(/opens on 1 Jan 2999, 09:00/);
  const _csrf = /name="csrf-token" content="(\w+)"/.exec(page.html)![1]!;
  const posted = await agent.post(`${sessionUrl(page)}/student/submit`, {
    _csrf,
    question: activity.items[0]!.questionId,
    answer: "",
  });
  expect(posted.status).toBe(409);
  expect(page.text + posted.text).not.toContain("Write the query");
  expect((await open(demo.platform.campus.addLink(demo.course, { title: "New" }))).page.text).toContain(
    "Not ready yet",
  );
});

test("pages may be framed, run no inline script, and errors come as JSON when asked", async () => {
  const { headers, html } = await new Agent().request(`${demo.toolUrl}/nothing`, {
    headers: { accept: "application/json" },
  });
  expect(headers.get("content-security-policy")).toMatch(
    /^default-src 'none'; script-src 'self';.*frame-ancestors \*$/,
  );
  expect(JSON.parse(html)).toEqual({ error: "error.not-found", message: "There is no such page." });
});
