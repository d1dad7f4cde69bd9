import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { attempts } from "../../../src/course/attempts.js";
import { copyRequests } from "../../../src/course/course-copy.js";
import { scopedId } from "../../../src/course/ids.js";
import { currentVersion } from "../../../src/course/questions.js";
import { proposeChange } from "../../../src/course/regrade/propose.js";
import { regrades } from "../../../src/course/regrade/regrades.js";
import { createPlatform } from "../../../src/demo/platform/platform.js";
import { registerPlatform } from "../../../src/lti/platforms.js";
import { defineCollection } from "../../../src/store/store.js";
import { instructorRoutes } from "../../../src/web/instructor/routes.js";
import { listen, type Listener } from "../../../src/web/listen.js";
import { Agent } from "../../support/agent.js";
import { startTestDemo, type TestDemo } from "../../support/demo.js";
import { openLink, USUAL_RULES, type Desk } from "../../support/desk.js";
import { eventually } from "../../support/eventually.js";
import { routesOf } from "../../support/routes.js";

const SECRET = "4711";

/** Every route, with the status that another course's staff get. Those with 200 work on the caller's own course. */
const ROUTES = {
  "GET /home": 200,
  "GET /picker": 200,
  "POST /picker": 200,
  "POST /copy": 404,
  "POST /copy-requests": 200,
  "POST /copy-requests/:id": 404,
  "GET /bank": 200,
  "POST /export": 404,
  "GET /import": 200,
  "POST /import": 422,
  "GET /questions/:id": 404,
  "POST /questions/:id": 404,
  "POST /questions/:id/delete": 404,
  "GET /databases/new": 200,
  "POST /databases/new": 422,
  "GET /databases/:id": 404,
  "POST /databases/:id": 404,
  "POST /databases/:id/rows": 404,
  "POST /databases/:id/delete": 404,
  "GET /regrades/:id": 404,
  "POST /regrades/:id": 404,
  "GET /class": 200,
  "POST /class/roster": 200,
  "POST /class/resend": 200,
  "GET /changes": 200,
  "GET /students/:userId": 404,
  "POST /students/:userId/extension": 404,
  "POST /students/:userId/resend": 404,
  "POST /attempts/:id/override": 404,
  "GET /review": 200,
  "POST /review": 404,
  "GET /statistics": 200,
  "GET /marks.csv": 200,
  "GET /attempts.csv": 200,
  "GET /changes.csv": 200,
};

let demo: TestDemo, otherLms: Listener, owner: Desk, student: Desk, intruders: Record<string, Desk>;
let ids: Record<string, string>, fields: Record<string, string>;

beforeAll(async () => {
  demo = await startTestDemo();
  const { campus, deployment } = demo.platform;
  const { store } = demo.context;
  const { activity, link } = await demo.addActivity([`SELECT name FROM ferry WHERE seats = ${SECRET}`]);
  const { questionId } = activity.items[0]!;
  const victim = campus.enrol(demo.course, campus.addUser(`Student ${SECRET}`), "Learner");
  await (await openLink(demo, link, victim)).answer(questionId, `SELECT id FROM ferry WHERE seats = ${SECRET}`);
  [owner, student] = [await openLink(demo, link), await openLink(demo, link, demo.student)];
  const version = await currentVersion(store, questionId);
  const actor = { role: "staff", userId: demo.owner.ownerId, courseId: demo.owner.courseId } as const;
  const content = { ...version, grading: { ...version.grading, scale: 3 } };
  const regradeId = (await proposeChange(demo.context, actor, { revisions: [{ questionId, content }] }))!;

  // Each has an activity of their own, so that no refusal comes from merely lacking one.
  async function teach(platform: TestDemo["platform"], course: typeof demo.course, user: typeof demo.student) {
    platform.campus.enrol(course, user, "Instructor");
    const desk = await openLink({ ...demo, platform }, platform.campus.addLink(course, { title: "Own" }), user);
    await desk.post("/picker", { ...USUAL_RULES, add: "starter-1", go: "save" });
    return desk;
  }
  otherLms = await listen("127.0.0.1", 0);
  const other = await createPlatform({ url: `http://127.0.0.1:${otherLms.port}`, toolUrl: demo.toolUrl });
  otherLms.serve(other.app);
  await registerPlatform(demo.context.lti, other.registration);
  const theirs = campus.addCourse("Another course");
  intruders = {
    "a student who teaches another course": await teach(demo.platform, theirs, demo.student),
    "another platform's teacher with the owner's ids": await teach(
      other,
      other.campus.addCourse("Same"),
      other.campus.addUser("Same"),
    ),
  };
  await (await openLink(demo, campus.copyLink(link, theirs), demo.student)).post("/copy-requests");

  const [attempt] = await store.collection(attempts).find({ questionId });
  const [request] = await store.collection(copyRequests).find({ wantedId: activity.id });
  ids = {
    "copy-requests": request!.id,
    questions: questionId,
    databases: version.databaseId,
    regrades: regradeId,
    students: scopedId(deployment, "user", victim.id),
    attempts: attempt!.id,
  };
  fields = { add: questionId, [`question-${questionId}`]: "on", attempts: attempt!.id, points: "0", answer: "allow" };
  Object.assign(fields, { activity: activity.id, database: "starter" });
  await eventually(async () => {
    expect(await store.collection(regrades).get(regradeId)).toMatchObject({ state: "ready" });
    expect(await store.collection(attempts).get(attempt!.id)).toHaveProperty("evidence");
  });
});
afterAll(async () => {
  await otherLms?.close();
  await demo?.close();
});

function call(desk: Pick<Desk, "get" | "post">, route: string) {
  const [method, pattern] = route.split(" ") as [string, string];
  const path = pattern.replace(/:\w+/, ids[pattern.split("/")[1]!]!);
  if (method === "GET") return desk.get(`${path}?question=${ids.questions}`);
  const go = { "/review": "accept", "/regrades/:id": "regrade" }[pattern] ?? "";
  return desk.post(path, { ...fields, go, source: pattern === "/copy" ? fields.activity! : "" });
}

/** All that a forbidden request might have changed. */
function snapshot() {
  const names = [
    "activities",
    "questions",
    "questionVersions",
    "databases",
    "attempts",
    "participations",
    "regrades",
    "copyRequests",
  ];
  return Promise.all(names.map((name) => demo.context.store.collection(defineCollection()(name)).find({})));
}

async function statuses(desk: Pick<Desk, "get" | "post">) {
  const before = await snapshot();
  const found: Record<string, number> = {};
  for (const route of Object.keys(ROUTES)) {
    const { status, text } = await call(desk, route);
    found[route] = status;
    expect([route, text]).toEqual([route, expect.not.stringMatching(`(?<!\\w)${SECRET}(?!\\w)`)]);
  }
  expect(await snapshot()).toEqual(before);
  return found;
}
const always = (status: number) => Object.fromEntries(Object.keys(ROUTES).map((route) => [route, status]));

test("the matrix has every route", () => {
  expect(routesOf(instructorRoutes(demo.context)).sort()).toEqual(Object.keys(ROUTES).sort());
});

test("a student of the course reaches nothing", async () => expect(await statuses(student)).toEqual(always(403)));

test("the owner's address and token open nothing without the session's cookie", async () => {
  const agent = new Agent();
  const _csrf = /name="csrf-token" content="(\w+)"/.exec(owner.page.html)![1]!;
  const url = `${owner.base}/instructor`;
  const nobody = {
    get: (path: string) => agent.request(url + path),
    post: (path: string, body = {}) => agent.post(url + path, { _csrf, ...body }),
  };
  expect(await statuses(nobody)).toEqual(always(401));
});

test.each(["a student who teaches another course", "another platform's teacher with the owner's ids"])(
  "%s gets nothing by knowing ids",
  async (who) => {
    const desk = intruders[who]!;
    expect(await statuses(desk)).toEqual(ROUTES);
    const question = { database: ids.databases!, "reference-0": "SELECT 1", title: "a", text: "b", go: "save" };
    expect((await desk.post("/questions/new", question)).status).toBe(404);
    expect((await desk.get(`/questions/new?database=${ids.databases}`)).html).not.toContain(ids.databases);
  },
);

test("the owner changes nothing without the token, and with it reaches all that the others did not", async () => {
  for (const route of Object.keys(ROUTES).filter((it) => it.startsWith("POST"))) {
    const forged = { ...owner, post: (path: string) => owner.post(path, { _csrf: "wrong" }) };
    expect([route, (await call(forged, route)).status]).toEqual([route, 403]);
  }
  for (const [route] of Object.entries(ROUTES).filter(([, status]) => status === 404)) {
    expect([route, [200, 409, 422].includes((await call(owner, route)).status)]).toEqual([route, true]);
  }
});
