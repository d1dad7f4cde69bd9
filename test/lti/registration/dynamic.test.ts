import { afterEach, describe, expect, jest, test } from "@jest/globals";
import type { RequestHandler } from "express";
import { canvas } from "../../../src/demo/platform/canvas.js";
import { standard, type Flavour } from "../../../src/demo/platform/flavour.js";
import { moodle } from "../../../src/demo/platform/moodle.js";
import { changePlatform, listPlatforms, toolKeySet } from "../../../src/lti/platforms.js";
import { endpointsOf } from "../../../src/lti/registration/dynamic.js";
import { invite, openInvitations, withdrawInvitation } from "../../../src/lti/registration/invitations.js";
import { HOSTED_CANVAS } from "../../../src/lti/registration/lms-kinds.js";
import { SCOPES } from "../../../src/lti/vocabulary.js";
import { members } from "../../../src/course/courses.js";
import { Agent } from "../../support/agent.js";
import { startTestDemo, type TestDemo } from "../../support/demo.js";
import { eventually } from "../../support/eventually.js";
import { sitDown } from "../../support/lms.js";

let demo: TestDemo | undefined;
afterEach(async () => {
  jest.restoreAllMocks();
  await demo?.close();
  demo = undefined;
});

/** A tool that knows no platform, and an invitation to it. */
async function invited(flavour: Flavour = standard, ALLOW_PRIVATE_LMS = "true") {
  const started = (demo = await startTestDemo({ flavour, environment: { ALLOW_PRIVATE_LMS } }));
  const { platform, context } = started;
  const { lti } = context;
  await changePlatform(lti, (await listPlatforms(lti))[0]!.id, "remove");
  const invitation = await invite(lti, "Test school");
  let fault: RequestHandler | undefined;
  platform.interceptors.use((req, res, next) =>
    fault && req.path !== "/admin/register" ? fault(req, res, next) : next(),
  );

  async function frameUrl(url = invitation.url) {
    const { html } = await new Agent().request(`${platform.url}/admin/register?${new URLSearchParams({ url })}`);
    return /<iframe[^>]* src="([^"]+)"/.exec(html)![1]!.replaceAll("&#x3D;", "=").replaceAll("&amp;", "&");
  }
  return {
    ...started,
    lti,
    invitation,
    frameUrl,
    register: async (url?: string) => new Agent().request(await frameUrl(url)),
    setFault: (handler?: RequestHandler) => void (fault = handler),
  };
}

test.each([
  ["Moodle", moodle, "choose “Activate”", [SCOPES.score, SCOPES.members]],
  ["Canvas", canvas, "switch the key on", [SCOPES.score, SCOPES.results, SCOPES.members]],
])("%s registers, is activated, launches and gets a score", async (_, flavour, nextStep, scopes) => {
  const { register, platform, lti, student, addActivity, logLines, invitation, context } = await invited(flavour);
  expect((await register()).text).toContain(nextStep);
  expect(platform.tool.scopes).toEqual(scopes);
  expect(await listPlatforms(lti)).toMatchObject([{ ...platform.registration, name: "Test school", active: true }]);

  const { activity, link } = await addActivity(["SELECT name FROM ferry"]);
  expect((await sitDown(platform, link, student)).page.text).toContain(
    "unauthorized_client: The tool is not switched on.",
  );
  platform.tool = { ...platform.tool, active: true };
  const seat = await sitDown(platform, link, student);
  await seat.answer(activity.items[0]!.questionId, "SELECT name FROM ferry");
  await eventually(() => expect(seat.cell()?.points).toBe(10));
  expect(await context.store.collection(members).find({})).toMatchObject([{ name: student.name }]);
  expect(logLines.join()).not.toContain(new URL(invitation.url).searchParams.get("invitation"));
});

test.each([
  [moodle, true],
  [canvas, false],
])("only Moodle's admin is warned that a local tool is blocked (%#)", async (flavour, warned) => {
  const { register, toolUrl } = await invited(flavour);
  expect((await register()).text.includes(`unusual ports, such as ${toolUrl}`)).toBe(warned);
});

test("a school on hosted Canvas registers with Instructure's endpoints, and never with keys of its own", async () => {
  const { register, setFault, lti } = await invited(canvas);
  const hosted = HOSTED_CANVAS.canvas!;
  const claiming =
    (changes: object): RequestHandler =>
    (req, res, next) => {
      const json = res.json.bind(res);
      if (req.path === canvas.paths.configuration) res.json = (body) => json({ ...body, ...changes });
      next();
    };
  setFault(claiming({ issuer: hosted.issuer }));
  expect((await register()).text).toContain("not its own address");
  // Only the school's own address is asked: Instructure's are stored, and nothing is launched here.
  setFault(claiming({ issuer: hosted.issuer, jwks_uri: hosted.keySetUrl }));
  expect((await register()).status).toBe(200);
  expect(await listPlatforms(lti)).toMatchObject([{ ...hosted, clientId: "querymark-demo" }]);
});

test("registering again takes a new invitation, and keeps our key", async () => {
  const { register, lti } = await invited(moodle);
  await register();
  const keys = await toolKeySet(lti);
  expect(await register()).toMatchObject({ status: 403, text: expect.stringContaining("Create a new one") });
  expect((await register((await invite(lti)).url)).text).toContain("of Test school was renewed");
  expect(await listPlatforms(lti)).toHaveLength(1);
  expect(await toolKeySet(lti)).toEqual(keys);
});

test("an invitation that is opened several times at once registers once", async () => {
  const { frameUrl } = await invited();
  const urls = [await frameUrl(), await frameUrl(), await frameUrl()];
  const replies = await Promise.all(urls.map((url) => new Agent().request(url)));
  expect(replies.map(({ status }) => status).sort()).toEqual([200, 403, 403]);
});

test("without a valid invitation the LMS is not even asked", async () => {
  const { register, lti, invitation, toolUrl, setFault } = await invited();
  const asked = jest.fn<RequestHandler>((_req, _res, next) => next());
  setFault(asked);
  const expiring = await invite(lti);
  await withdrawInvitation(lti, invitation.id);
  for (const url of [
    invitation.url,
    `${toolUrl}/lti/register`,
    expiring.url.slice(0, -1),
    `${expiring.url}&invitation=b`,
  ]) {
    expect((await register(url)).status).toBe(403);
  }
  jest.spyOn(Date, "now").mockReturnValue(expiring.expiresAt);
  expect((await register(expiring.url)).status).toBe(403);
  expect(asked).not.toHaveBeenCalled();
});

test("an LMS on loopback is refused by default, by address and by name, before any request", async () => {
  const { frameUrl, setFault } = await invited(standard, "");
  const asked = jest.fn<RequestHandler>((_req, _res, next) => next());
  setFault(asked);
  for (const host of ["127.0.0.1", "localhost", "2130706433"]) {
    const reply = await new Agent().request((await frameUrl()).replace("127.0.0.1", host));
    expect(reply.text).toContain("ALLOW_PRIVATE_LMS=true");
  }
  expect(asked).not.toHaveBeenCalled();
});

test("each failure is a readable page, and leaves the invitation open", async () => {
  const { register, setFault, lti, platform, invitation } = await invited();
  const { paths } = platform.flavour;
  const atRegistration =
    (handler: RequestHandler): RequestHandler =>
    (req, res, next) =>
      req.path === paths.registration ? handler(req, res, next) : next();
  const otherIssuer: RequestHandler = (_req, res, next) => {
    const json = res.json.bind(res);
    res.json = (body) => json({ ...body, issuer: platform.url.replace("127.0.0.1", "localhost") });
    next();
  };
  const faults: [RequestHandler, string][] = [
    [(req, res, next) => (req.query.moved ? next() : res.redirect(`${req.path}?moved=1`)), "does not follow"],
    [atRegistration((_req, res) => res.redirect(307, "/")), "does not follow"],
    [(req) => void req.socket.destroy(), "could not reach"],
    [(_req, res) => void res.send("<html>Maintenance</html>"), "did not answer with JSON"],
    [(_req, res) => void res.json({ issuer: platform.url }), "Missing or malformed: authorization_endpoint"],
    [(_req, res) => void res.json("x".repeat(1_100_000)), "more than 1 MB"],
    [otherIssuer, "not its own address"],
    [
      atRegistration((_req, res) => void res.status(401).send("<i>missing_registration_token")),
      "401: <i>missing_registration_token",
    ],
    [atRegistration((_req, res) => void res.json({})), "Missing or malformed: client_id"],
  ];
  for (const [fault, words] of faults) {
    setFault(fault);
    const reply = await register();
    expect(reply).toMatchObject({ status: 400, text: expect.stringContaining(words) });
    expect(reply.html).not.toContain("<i>");
  }
  expect((await new Agent().request(invitation.url)).text).toContain("your learning platform has to open it");
  expect(await listPlatforms(lti)).toEqual([]);
  setFault(undefined);
  expect((await register()).status).toBe(200);
  expect(await openInvitations(lti)).toEqual([]);
});

describe("the issuer", () => {
  const endpoints = (configurationUrl: string, issuer: string, host = issuer) =>
    endpointsOf(new URL(configurationUrl), {
      issuer,
      authorization_endpoint: `${host}/auth`,
      token_endpoint: `${host}/token`,
      jwks_uri: `${host}/keys`,
      registration_endpoint: `${host}/register`,
    });

  test.each(["https://lms.example", "https://lms.example/", "https://lms.example/moodle"])("may be %s", (issuer) => {
    expect(endpoints("https://lms.example/moodle/configuration", issuer).issuer).toBe(issuer);
  });

  test.each([
    ["https://lms.example.org/c", "https://lms.example"],
    ["https://lms.example:8443/c", "https://lms.example"],
    ["http://lms.example/c", "https://lms.example"],
    ["https://lms.example/moodle2/c", "https://lms.example/moodle"],
    ["https://lms.example/moodle/../other/c", "https://lms.example/moodle"],
    ["https://lms.example/c", "https://lms.example/?tenant=1"],
  ])("of %s may not be %s", (url, issuer) => expect(() => endpoints(url, issuer)).toThrow("wrong-issuer"));

  test("of hosted Canvas may come from a school's domain, but only with Instructure's keys", () => {
    const { issuer } = HOSTED_CANVAS.canvas!;
    expect(endpoints("https://school.example/c", issuer, "https://sso.canvaslms.com")).toEqual(HOSTED_CANVAS.canvas);
    expect(() => endpoints("https://school.example/c", issuer, "https://school.example")).toThrow("wrong-issuer");
  });
});
