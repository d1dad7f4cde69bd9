import { afterAll, afterEach, beforeAll, expect, test } from "@jest/globals";
import type { RequestHandler } from "express";
import type { Delivery } from "../../src/course/deliveries.js";
import { standard } from "../../src/demo/platform/flavour.js";
import { lineItemUrl } from "../../src/demo/platform/scores.js";
import { sendScore } from "../../src/lti/send-score.js";
import { startTestDemo, type TestDemo } from "../support/demo.js";

let demo: TestDemo, fault: RequestHandler | undefined;
beforeAll(async () => {
  demo = await startTestDemo({ flavour: { ...standard, lineItemQuery: "?type_id=1" } });
  demo.platform.interceptors.post(/scores$/, (req, res, next) => (fault ? fault(req, res, next) : next()));
});
afterEach(() => void (fault = undefined));
afterAll(() => demo.close());

const link = () => demo.platform.campus.links.get("1")!;
function send(lmsUserId = demo.newStudent().id, url = lineItemUrl(demo.platform, link())) {
  const target = { ...demo.platform.deployment, lmsUserId, lineItemUrl: url };
  const score = { points: 0, maxPoints: 10, comment: "a < b", submittedAt: 0, complete: true };
  return sendScore(demo.context.lti, { target, score } as unknown as Delivery);
}

test("a score of 0 arrives with its comment, at a line item whose URL has a query", async () => {
  expect(await send(demo.student.id)).toEqual({ ok: true });
  expect(link().lineItem?.history).toMatchObject([{ scoreGiven: 0, comment: "a < b", gradingProgress: "FullyGraded" }]);
});

test.each([
  ["/items/1/", "/items/1/scores"],
  ["/items/1?back=/course?id=2&name=a%20b", "/items/1/scores?back=/course?id=2&name=a%20b"],
])("the scores of %s go to %s", async (item, scores) => {
  let asked;
  fault = (req, res) => void ((asked = req.originalUrl), res.status(204).end());
  await send(demo.student.id, demo.platform.url + item);
  expect(asked).toBe(scores);
});

test.each([
  [400, "rejected", true],
  [403, "unauthorized", false],
  [404, "line-item-gone", false],
  [409, "conflict", false],
  [422, "rejected", true],
  [429, "throttled", false],
  [500, "lms-error", false],
])("status %d is %s", async (status, code, lasting) => {
  fault = (_req, res) => void res.status(status).set("Retry-After", "7").send("because");
  expect(await send()).toEqual({
    ok: false,
    lasting,
    doubtful: status === 500 || undefined,
    retryAfterMs: 7000,
    reason: { code, status, detail: "because" },
  });
});

test("Moodle's reason is taken from its status line, without the score that it repeats", async () => {
  fault = (_req, res) => void res.writeHead(400, 'Incorrect score received{"userId":"5"}').end("[]");
  expect(await send()).toMatchObject({ reason: { detail: expect.stringMatching(/Incorrect score received$/) } });
});

test("an error page is told by its status line, not by its markup", async () => {
  fault = (_req, res) => void res.status(502).send("<!DOCTYPE html><title>Sorry</title>");
  expect(await send()).toMatchObject({ reason: { detail: "Response code 502 (Bad Gateway)" } });
});

test("a redirect or a cut connection is no delivery", async () => {
  fault = (_req, res) => res.redirect("/");
  expect(await send()).toMatchObject({
    ok: false,
    lasting: false,
    reason: { detail: expect.stringContaining("redirect") },
  });
  fault = (req) => void req.socket.destroy();
  expect(await send()).toMatchObject({ ok: false, lasting: false, reason: { code: "unreachable" } });
});

test("a token is reused until the platform refuses it", async () => {
  await send();
  const issued = demo.platform.accessTokens.size;
  await send();
  expect(demo.platform.accessTokens.size).toBe(issued);
  demo.platform.accessTokens.clear();
  expect(await send()).toMatchObject({ lasting: false, reason: { code: "unauthorized" } });
  expect(await send()).toEqual({ ok: true });
});
