import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { readdirSync, readFileSync } from "node:fs";
import type { ActivityContent } from "../../../src/course/activities.js";
import { attempts } from "../../../src/course/attempts.js";
import { translate } from "../../../src/web/messages/catalogue.js";
import { ASSETS_DIR } from "../../../src/web/package-root.js";
import { startTestDemo, type TestDemo } from "../../support/demo.js";
import { eventually } from "../../support/eventually.js";
import { changeRules, DETOUR, LARGE, reword, studentClient } from "../../support/student.js";

let demo: TestDemo;
beforeAll(async () => void (demo = await startTestDemo()));
afterAll(() => demo.close());

const WRONG = LARGE.replace(">", ">=");

async function seated(rules: ActivityContent["rules"] = {}, references = [LARGE]) {
  const { activity, link } = await demo.addActivity(references, rules);
  const student = await studentClient(demo, link);
  const examined = async (answer: string) => {
    await student.json("submit", { answer });
    return eventually(async () => {
      const { parts } = await student.state();
      expect(parts.evidence).not.toContain("working");
      return parts.result + parts.evidence;
    });
  };
  return { ...student, activity, link, examined };
}

test("a run shows rows, uses no attempt and keeps the text", async () => {
  const { post, activity } = await seated({ attemptLimit: 1 });
  const { text, html } = await post("run", { answer: "SELECT '<b>' AS \"<i>\", NULL" });
  expect(text).toContain("Result on the sample rows: 1 row");
  expect(html).toMatch(/<textarea[^>]*>\nSELECT &#x27;&lt;b&gt;/);
  expect(html).not.toMatch(/<[bi]>/);
  expect(await demo.context.store.collection(attempts).count({ activityId: activity.id })).toBe(0);
});

test.each([
  [{}, true],
  [{ attemptLimit: 3 }, false],
  [{ retryPenalty: 0.1 }, false],
  [{ counterexamples: false }, false],
  [{ feedback: "points" }, false],
] as const)("under %j, a run says whether its result is expected: %s", async (rules, says) => {
  const { post } = await seated(rules);
  expect((await post("run", { answer: LARGE })).text.includes("the expected result")).toBe(says);
});

test("a run's result may be that of any reference", async () => {
  const { post, activity, setReferences } = await seated();
  await setReferences(activity, [LARGE, WRONG]);
  expect((await post("run", { answer: WRONG })).text).toContain("that is the expected result");
  expect((await post("run", { answer: "SELECT 1" })).text).toContain("not the expected result");
});

test.each([
  ["DROP TABLE ferry", "Only a single query"],
  ["SELECT name FORM ferry", "FROM"],
  ["WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n", "more than 500 rows"],
  ["1".repeat(20_001), "too long"],
])("running %# ends with a clear message", async (answer, message) => {
  const { json } = await seated();
  expect(JSON.stringify(await json("run", { answer }))).toContain(message);
});

test("a run names a misspelt table, and does not blame its columns", async () => {
  const { post } = await seated();
  const { text } = await post("run", { answer: "SELECT name FROM ferries" });
  expect(text).toMatch(/no table\W+ferries/);
  expect(text).not.toContain("no column");
});

test("an exam runs nothing and shows no counterexample, but still finds what is possibly correct", async () => {
  const { page, post, examined } = await seated({ running: false, counterexamples: false });
  expect(page.html).not.toContain("run-button");
  expect(await post("run", { answer: LARGE })).toMatchObject({
    status: 422,
    text: expect.stringContaining("switched off"),
  });
  expect(await examined(WRONG)).not.toMatch(/counterexample|verdict/);
  expect(await examined(DETOUR)).toContain("possibly correct");
});

test("a value that the question names is shown in a counterexample, and can be run on", async () => {
  const { activity, examined, json } = await seated({}, ["SELECT name FROM ferry WHERE built = 4321"]);
  const ask = (counterexample: string) => json("run", { answer: "SELECT built FROM ferry", counterexample });
  expect(await examined("SELECT name FROM ferry WHERE built < 0")).not.toContain("4321");
  expect(await ask("1")).toMatchObject({ error: "error.not-found" });
  await reword(demo, activity, { text: "Which ferries were built in 4321?" });
  expect(await examined("SELECT name FROM ferry WHERE built < 0")).toContain("4321");
  expect((await ask("2")).parts.run).toContain("4321");
});

test("before the opening time no route gives anything away", async () => {
  const { activity, json, state } = await seated();
  await changeRules(demo, activity, { opensAt: Date.now() + 60_000 });
  const replies = [
    await state(),
    ...(await Promise.all(["run", "submit", "draft"].map((it) => json(it, { answer: LARGE })))),
  ];
  expect(replies.map(({ error }) => error)).toEqual(Array(4).fill("student.refused.early"));
});

test("a question of another activity cannot be run or read", async () => {
  const [{ json, reload }, other] = [await seated(), await demo.addActivity([WRONG])];
  const question = other.activity.items[0]!.questionId;
  expect(await json("run", { answer: LARGE, question })).toMatchObject({ error: "student.refused.unknown-question" });
  expect((await reload(`?question=${question}`)).status).toBe(404);
});

test("the editor holds the newer of draft and submission, for its own student only", async () => {
  const { json, post, reload, link } = await seated({ attemptLimit: 1 });
  const inEditor = async () => /<textarea[^>]*>\n([^<]*)/.exec((await reload()).html)![1];
  await json("draft", { answer: "SELECT 1" });
  expect(await inEditor()).toBe("SELECT 1");
  expect((await studentClient(demo, link)).page.html).not.toContain("SELECT 1");
  await post("submit", { answer: "SELECT 2" });
  expect(await inEditor()).toBe("SELECT 2");
  expect((await post("submit", { answer: "SELECT 3" })).status).toBe(422);
  expect(await inEditor()).toBe("SELECT 3");
});

test("a launch opens the first question that is still to do", async () => {
  const { post, reload, activity } = await seated({}, [LARGE, WRONG]);
  await post("submit", { answer: LARGE });
  expect((await reload()).form.fields.question).toBe(activity.items[1]!.questionId);
});

test("the editor comes compressed and is cached for good, but its entry is not", async () => {
  const chunk = readdirSync(`${ASSETS_DIR}/shared`).find((name) => name.endsWith(".js"));
  const headersOf = async (path: string, encoding: string) => {
    const response = await fetch(`${demo.toolUrl}/assets/${path}`, { headers: { "Accept-Encoding": encoding } });
    await response.text();
    return ["content-encoding", "cache-control"].map((name) => response.headers.get(name));
  };
  expect(await headersOf(`shared/${chunk}`, "gzip, br")).toEqual(["br", expect.stringContaining("immutable")]);
  expect(await headersOf("student.js", "gzip")).toEqual(["gzip", "no-cache"]);
  expect(await headersOf("student.js", "identity")).toEqual([null, "no-cache"]);
});

test("an asset that the browser has is not sent again, and only assets are served", async () => {
  const get = (path: string, headers = {}) => fetch(`${demo.toolUrl}/assets/${path}`, { headers, cache: "no-cache" });
  const first = await get("base.css");
  expect(await first.text()).toBe(readFileSync(`${ASSETS_DIR}/base.css`, "utf8"));
  expect(first.headers.get("content-type")).toBe("text/css; charset=utf-8");
  const known = { "If-None-Match": first.headers.get("etag") };
  const replies = [get("base.css", known), get("student.css", known), get("missing.css"), get("..%2Findex.js")];
  expect((await Promise.all(replies)).map(({ status }) => status)).toEqual([304, 200, 404, 404]);
});

test("students who share a database each see it in their own language", async () => {
  const { link } = await demo.addActivity([LARGE]);
  for (const locale of ["en", "de", "en"] as const) {
    const { page } = await studentClient(demo, link, locale);
    for (const key of ["student.diagram", "student.tables"] as const)
      expect(page.text).toContain(translate(locale, key));
  }
});
