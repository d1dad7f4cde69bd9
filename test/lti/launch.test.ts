import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { decodeJwt, UnsecuredJWT } from "jose";
import supertest from "supertest";
import type { LaunchRequest } from "../../src/demo/platform/campus.js";
import { createSigningKey } from "../../src/demo/platform/keys.js";
import { loginUrl } from "../../src/demo/platform/launches.js";
import { beginLogin } from "../../src/lti/login.js";
import { CLAIMS } from "../../src/lti/vocabulary.js";
import { Agent, type Reply } from "../support/agent.js";
import { startTestDemo, type TestDemo } from "../support/demo.js";
import { USUAL_RULES } from "../support/desk.js";

let demo: TestDemo, request: LaunchRequest;
beforeAll(async () => {
  demo = await startTestDemo();
  request = { user: demo.student, course: demo.course, link: demo.platform.campus.links.get("1") };
});
afterAll(() => demo.close());

const seconds = () => Math.floor(Date.now() / 1000);
const launchWith = (claims = {}) => new Agent().launch(demo.platform, { ...request, claims });

function expectRefusal(reply: Reply, status: number, words: string) {
  expect(reply.text).toContain(words);
  expect(reply.text).toContain("The activity could not be opened");
  expect(reply.status).toBe(status);
  expect(reply.headers.get("content-type")).toContain("text/html");
  expect(reply.headers.getSetCookie().join()).not.toContain("qm_session");
  expect(reply.html).not.toContain("eyJ");
}

describe("a launch is refused with a readable page", () => {
  test("for a bad signature", async () => {
    const otherKey = await createSigningKey();
    for (const sign of [
      (claims: object) => otherKey.sign({ ...claims }, demo.platform.key.jwk.kid),
      (claims: object) => otherKey.sign({ ...claims }),
      (claims: object) => new UnsecuredJWT({ ...claims }).encode(),
      () => "not a token",
    ]) {
      const agent = new Agent();
      const page = await agent.login(demo.platform, request);
      const id_token = await sign(decodeJwt(page.form.fields.id_token!));
      expectRefusal(await agent.submit(page, { id_token }), 401, "does not carry your learning platform's signature");
    }
  });

  test.each([
    ["a wrong audience", () => ({ aud: "another-tool" }), 401, "meant for another tool"],
    ["no audience", () => ({ aud: [], azp: "querymark-demo" }), 401, "meant for another tool"],
    ["a further audience", () => ({ aud: ["querymark-demo", "b"], azp: "querymark-demo" }), 401, "for another tool"],
    ["another authorised party", () => ({ azp: "b" }), 401, "meant for another tool"],
    ["a wrong issuer", () => ({ iss: "https://lms.example" }), 401, "another platform"],
    ["an expired token", () => ({ iat: seconds() - 30, exp: seconds() - 5 }), 401, "has expired"],
    ["an old token", () => ({ iat: seconds() - 600 }), 401, "has expired"],
    ["a token that never expires", () => ({ exp: undefined }), 400, "lacks information"],
    ["another LTI version", () => ({ [CLAIMS.version]: "1.1" }), 400, "lacks information"],
    ["no deployment", () => ({ [CLAIMS.deploymentId]: undefined }), 400, "lacks information"],
    ["no link", () => ({ [CLAIMS.resourceLink]: {} }), 400, "lacks information"],
    ["no roles", () => ({ [CLAIMS.roles]: undefined }), 400, "lacks information"],
    ["an anonymous visitor", () => ({ sub: undefined, name: undefined }), 401, "Sign in there"],
    ["no role in the course", () => ({ [CLAIMS.roles]: [] }), 403, "Your role in this course"],
  ])("for %s", async (_, claims, status, words) => expectRefusal(await launchWith(claims()), status, words));

  test("for a replayed nonce, with its own state or a new one", async () => {
    const agent = new Agent();
    const first = await agent.login(demo.platform, request);
    const cookies = new Map(agent.cookies);
    expect((await agent.submit(first)).status).toBe(200);
    for (const [key, cookie] of cookies) agent.cookies.set(key, cookie);
    expectRefusal(await agent.submit(first), 401, "already been used");

    const second = await agent.login(demo.platform, request);
    expectRefusal(
      await agent.submit(second, { id_token: first.form.fields.id_token! }),
      401,
      "belongs to another login",
    );
  });

  test("in a browser that did not begin the login, which the right one can still finish", async () => {
    const agent = new Agent();
    const page = await agent.login(demo.platform, request);
    expectRefusal(await new Agent().submit(page), 401, "another browser");
    expect((await agent.submit(page)).status).toBe(200);
  });

  test("when the platform posts an error, which is shown as text", async () => {
    const fields = { error: "login_required", error_description: "<b>Sign in</b>" };
    const reply = await new Agent().post(demo.platform.tool.launchUrl, fields);
    expectRefusal(reply, 400, "login_required: <b>Sign in</b>");
    expect(reply.html).not.toContain("<b>");
  });

  test("while the platform is switched off", async () => {
    const { issuer, clientId } = demo.platform.deployment;
    const platform = await demo.context.lti.ltijs.provider.getPlatform(issuer, clientId);
    if (!platform) throw new Error("not registered");
    await platform.platformActive(false);
    const reply = await new Agent().login(demo.platform, request);
    await platform.platformActive(true);
    expectRefusal(reply, 403, "switched off");
  });
});

test("of one launch that is posted several times at once, one succeeds", async () => {
  const agent = new Agent();
  const page = await agent.login(demo.platform, request);
  const replies = await Promise.all([1, 2, 3].map(() => agent.submit(page)));
  expect(replies.map(({ status }) => status).sort()).toEqual([200, 401, 401]);
});

test("a token that took half a minute is accepted", async () => {
  expect((await launchWith({ iat: seconds() - 30 })).status).toBe(200);
});

test("the audience may be a list of one", async () => {
  expect((await launchWith({ aud: ["querymark-demo"], azp: "querymark-demo" })).status).toBe(200);
});

test("a link outside any course can be given questions, and opens them", async () => {
  const link = demo.platform.campus.addLink(demo.course, { title: "On the front page" });
  const outside = { course: demo.course, link, claims: { [CLAIMS.context]: undefined } };
  const agent = new Agent();
  const picker = await agent.launch(demo.platform, { ...outside, user: demo.instructor });
  await agent.submit(picker, { ...USUAL_RULES, add: "starter-1", go: "save" });
  expect((await new Agent().launch(demo.platform, { ...outside, user: demo.student })).text).toContain("The fleet");
});

test.each(["", '{"cmid": 4, "a": "b&c=ü+%20"}'])("the message hint %j goes back unaltered", async (hint) => {
  const query = Object.fromEntries(new URL(loginUrl(demo.platform, request)).searchParams);
  const { login } = await beginLogin(demo.context.lti, { ...query, lti_message_hint: hint });
  expect(new URL(login.authenticationUrl).searchParams.get("lti_message_hint")).toBe(hint);
});

test("the platform's keys are cached, and a rotation is followed at once", async () => {
  await launchWith();
  let fetches = 0;
  demo.platform.interceptors.get(demo.platform.flavour.paths.keys, (_req, _res, next) => (fetches++, next()));
  expect((await launchWith()).status).toBe(200);
  expect(fetches).toBe(0);
  demo.platform.key = await createSigningKey();
  expect((await launchWith()).status).toBe(200);
  expect(fetches).toBe(1);
});

test("the unsigned login decides nothing about what is shown", async () => {
  const url = new URL(loginUrl(demo.platform, request));
  const other = demo.platform.campus.links.get("2")!;
  url.searchParams.set("target_link_uri", `${demo.toolUrl}/elsewhere?${new URLSearchParams(other.custom)}`);
  const agent = new Agent();
  expect((await agent.submit(await agent.request(url.href))).text).toContain("First queries");
});

test("a login is taken by POST, and its cookie is partitioned", async () => {
  const query = new URL(loginUrl(demo.platform, request)).searchParams.toString();
  const reply = await supertest(demo.tool.app).post("/lti/login").type("form").send(query).expect(303);
  expect(reply.get("Set-Cookie")![0]).toMatch(/^qm_login_.*HttpOnly; Secure; Partitioned; SameSite=None$/);
});

test("a malformed or unknown login gets a page in the browser's language", async () => {
  const post = (body: object) => supertest(demo.tool.app).post("/lti/login").set("Accept-Language", "de-AT").send(body);
  const rest = { login_hint: "1", target_link_uri: "x" };
  expect((await post({ iss: { $ne: "" }, ...rest }).expect(400)).text).toContain("unvollständig");
  expect((await post({ iss: "https://lms.example", ...rest }).expect(401)).text).toContain(
    "kennt diese Lernplattform nicht",
  );
  await supertest(demo.tool.app).get("/lti/launch").expect(400);
  await supertest(demo.tool.app).post("/lti/launch").type("json").send("{").expect(400);
});

test("the key set is public keys only, and the store holds no key in the clear", async () => {
  const { body } = await supertest(demo.tool.app).get("/lti/keys").expect(200);
  expect(body.keys.map((key: object) => Object.keys(key).sort())).toEqual([["alg", "e", "kid", "kty", "n", "use"]]);
  const stored = JSON.stringify(await demo.context.store.collection({ name: "ltijs", indexes: [] }).find({}));
  expect(stored).toContain("privatekey");
  expect(stored).not.toContain("BEGIN");
});
