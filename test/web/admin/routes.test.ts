import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { readFileSync } from "node:fs";
import supertest from "supertest";
import { listPlatforms } from "../../../src/lti/platforms.js";
import { openInvitations } from "../../../src/lti/registration/invitations.js";
import { adminSecretOf } from "../../../src/web/admin/secret.js";
import { readSettings } from "../../../src/web/settings.js";
import { Agent } from "../../support/agent.js";
import { startTestDemo, type TestDemo } from "../../support/demo.js";
import { deliveryBecomes, sitDown } from "../../support/lms.js";

let demo: TestDemo;
beforeAll(async () => void (demo = await startTestDemo()));
afterAll(() => demo.close());

async function signedIn() {
  const agent = new Agent();
  const page = await agent.post(`${demo.toolUrl}/admin/sign-in`, {
    secret: `${adminSecretOf(demo.context.settings)}\n`,
  });
  const post = (path: string, fields = {}) =>
    agent.post(`${demo.toolUrl}/admin${path}`, { ...page.form.fields, ...fields });
  return { agent, page, post };
}
const platformId = async () =>
  (await listPlatforms(demo.context.lti)).find(({ issuer }) => issuer === demo.platform.url)!.id;

test("there is no default secret", () => {
  const secretOfNewTool = () =>
    adminSecretOf({ ...readSettings({ PUBLIC_URL: "https://tool.example" }), dataDir: undefined });
  expect(secretOfNewTool()).toMatch(/^[\w-]{43}$/);
  expect(secretOfNewTool()).not.toBe(secretOfNewTool());
});

test("nothing is shown or changed without the secret, without the form's token, or after signing out", async () => {
  const before = await listPlatforms(demo.context.lti);
  const changes = [
    "/invitations",
    "/platforms",
    `/platforms/${await platformId()}/deactivate`,
    `/platforms/${await platformId()}/remove`,
  ];
  const stranger = new Agent();
  for (const secret of ["", "admin"]) {
    expect((await stranger.post(`${demo.toolUrl}/admin/sign-in`, { secret })).text).toContain("not the admin secret");
  }
  expect(await stranger.request(`${demo.toolUrl}/admin`)).toMatchObject({
    status: 401,
    text: expect.not.stringContaining("Demo platform"),
  });

  const { agent, page, post } = await signedIn();
  expect(page.text).toContain("Demo platform");
  expect(page.headers.get("content-security-policy")).toContain("frame-ancestors 'none'");
  for (const path of changes) {
    expect((await stranger.post(`${demo.toolUrl}/admin${path}`, page.form.fields)).status).toBe(401);
    expect((await post(path, { _csrf: "other" })).status).toBe(403);
  }
  const cookies = new Map(agent.cookies);
  await post("/sign-out");
  for (const [key, cookie] of cookies) agent.cookies.set(key, cookie);
  expect((await post("/invitations")).status).toBe(401);
  expect(await listPlatforms(demo.context.lti)).toEqual(before);
  expect(await openInvitations(demo.context.lti)).toEqual([]);
  expect(demo.logLines.join()).not.toContain(adminSecretOf(demo.context.settings));
});

test("an invitation is shown once, and can be withdrawn", async () => {
  const { agent, post } = await signedIn();
  expect((await post("/invitations", { name: "<b>School" })).html).toContain("/lti/register?invitation");
  const { html, text } = await agent.request(`${demo.toolUrl}/admin`);
  expect(text).toContain("<b>School");
  expect(html).not.toMatch(/<b>|register\?invitation/);
  await post(`/invitations/${(await openInvitations(demo.context.lti))[0]!.id}/withdraw`);
  expect(await openInvitations(demo.context.lti)).toEqual([]);
});

test("Moodle and hosted Canvas are added from little, and a faulty form keeps what was typed", async () => {
  const { post } = await signedIn();
  const refused = await post("/platforms", { lms: "moodle", issuer: "moodle.example", clientId: "abc" });
  expect(refused.status).toBe(400);
  expect(refused.html.match(/name="\w+"(?=[^>]*aria-invalid)/g)).toEqual(['name="issuer"']);
  expect(refused.html).toContain('value="abc"');

  await post("/platforms", {
    lms: "moodle",
    issuer: " https://moodle.example/lms/ ",
    clientId: "abc",
    name: "",
    tokenUrl: "",
  });
  await post("/platforms", { lms: "canvas-beta", issuer: "https://school.example", clientId: "1007" });
  expect(await listPlatforms(demo.context.lti)).toMatchObject([
    { name: "Demo platform" },
    {
      issuer: "https://canvas.beta.instructure.com",
      keySetUrl: "https://sso.beta.canvaslms.com/api/lti/security/jwks",
    },
    { issuer: "https://moodle.example/lms", tokenUrl: "https://moodle.example/lms/mod/lti/token.php" },
  ]);
});

test("a deactivated platform launches nothing, and its scores wait until it is back", async () => {
  const { post } = await signedIn();
  const { activity, link } = await demo.addActivity(["SELECT name FROM ferry"]);
  const seat = await sitDown(demo.platform, link, demo.student);
  const id = await platformId();
  await post(`/platforms/${id}/deactivate`);
  expect((await new Agent().login(demo.platform, { user: demo.student, course: demo.course, link })).text).toContain(
    "switched off",
  );
  await seat.answer(activity.items[0]!.questionId, "SELECT name FROM ferry");
  await deliveryBecomes(demo.context.store, activity.id, demo.student, {
    state: "waiting",
    reason: { code: "platform-inactive" },
  });
  await post(`/platforms/${id}/activate`);
  await deliveryBecomes(demo.context.store, activity.id, demo.student, { state: "delivered" });

  await post(`/platforms/${id}/remove`);
  expect((await post(`/platforms/${id}/remove`)).status).toBe(404);
  await post("/platforms", { lms: "other", ...demo.platform.registration });
  expect((await sitDown(demo.platform, link, demo.student)).page.text).toContain("10 of 10");
});

test.each(["canvas", "moodle"])("lti-config/%s.json is what the tool serves, for the example address", async (lms) => {
  const { body } = await supertest(demo.tool.app).get(`/lti/config/${lms}.json`).expect(200);
  const file = readFileSync(new URL(`../../../lti-config/${lms}.json`, import.meta.url), "utf8");
  const filled = file
    .replaceAll("https://querymark.example.edu", demo.toolUrl)
    .replaceAll("querymark.example.edu", new URL(demo.toolUrl).host);
  expect(body).toEqual(JSON.parse(filled));
});
