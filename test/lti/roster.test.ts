import { afterAll, beforeAll, expect, test } from "@jest/globals";
import type { RequestHandler } from "express";
import { readRoster } from "../../src/lti/roster.js";
import { startTestDemo, type TestDemo } from "../support/demo.js";

let demo: TestDemo, answer: RequestHandler;
beforeAll(async () => {
  demo = await startTestDemo();
  demo.platform.interceptors.get("/lti/courses/1/members", (req, res, next) => answer(req, res, next));
});
afterAll(() => demo.close());

function read(handler: RequestHandler = (_req, _res, next) => next()) {
  answer = handler;
  const { url, deployment } = demo.platform;
  return readRoster(demo.context.lti, {
    id: "",
    lmsCourseId: "1",
    deployment,
    membershipsUrl: `${url}/lti/courses/1/members`,
  });
}

test("every page is read, also after the LMS has forgotten its token", async () => {
  for (let count = 0; count < 110; count++) demo.newStudent();
  expect(await read()).toHaveProperty("students.length", 112);
  demo.platform.accessTokens.clear();
  expect(await read()).toHaveProperty("students.length", 112);
});

test("only active students count, with or without a name", async () => {
  const members = [
    { user_id: 7, roles: ["http://purl.imsglobal.org/vocab/lis/v2/membership#Learner"], name: null },
    { user_id: "8", roles: ["Learner"], given_name: "Test", family_name: "student" },
    { user_id: "9", roles: ["Learner"], status: "Inactive" },
    { user_id: "10", roles: ["Learner", "Instructor"] },
  ];
  expect(await read((_req, res) => void res.json({ members }))).toMatchObject({
    students: [
      { lmsUserId: "7", name: undefined },
      { lmsUserId: "8", name: "Test student" },
    ],
  });
});

test.each([
  ["<?page=2>; rel=next", 2],
  ['<?page=1>; rel="current",<?page=2&ids=1,2>; REL = "last Next"', 2],
  ['<?page=2>; title="a, <b>; rel=prev"; rel="next"', 2],
  ['<?page=2>; rel="next-archive", <?page=3>; rel="differences"; title="; rel=next"', 1],
])("the header %s makes %d pages", async (link, pages) => {
  const roster = await read((req, res) => {
    if (!req.query.page) res.set("Link", link);
    res.json({ members: [{ user_id: req.query.page ?? "first", roles: ["Learner"] }] });
  });
  expect(roster).toMatchObject({ students: [{ lmsUserId: "first" }, { lmsUserId: "2" }].slice(0, pages) });
});

test.each<[string, RequestHandler]>([
  ["status 500", (_req, res) => void res.status(500).end()],
  ["not what LTI prescribes", (_req, res) => void res.send("<p>Log in</p>")],
  ["do not end", (req, res) => void res.links({ next: req.originalUrl }).json({ members: [] })],
  ["another host", (_req, res) => void res.links({ next: demo.toolUrl }).json({ members: [] })],
])("a faulty answer is a failure that says: %s", async (words, handler) => {
  expect(await read(handler)).toEqual({ state: "failed", detail: expect.stringContaining(words) });
});
