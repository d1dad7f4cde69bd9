import { afterEach, expect, test } from "@jest/globals";
import { attempts } from "../../../src/course/attempts.js";
import type { DemoOptions } from "../../../src/demo/demo.js";
import { sessions } from "../../../src/lti/sessions.js";
import { openStore } from "../../../src/store/open.js";
import { scan } from "../../../src/store/scan.js";
import type { Store } from "../../../src/store/store.js";
import { claimEncryptionKey } from "../../../src/web/operations/encryption-key.js";
import { Agent, sessionUrl } from "../../support/agent.js";
import { numberGrader } from "../../support/course.js";
import { startTestDemo, type TestDemo } from "../../support/demo.js";
import { eventually } from "../../support/eventually.js";

const ADMIN_SECRET = "an admin secret that is only for tests";
let demo: TestDemo | undefined;
afterEach(async () => {
  await demo?.close();
  demo = undefined;
});

async function start({ environment, parts }: Partial<DemoOptions> = {}) {
  const it = await startTestDemo({
    environment: { ADMIN_SECRET, ...environment },
    parts: { grader: numberGrader(), ...parts },
  });
  demo = it;
  const { link } = await it.addActivity(["SELECT name FROM ferry"], { counterexamples: false });
  const get = (path: string, secret = ADMIN_SECRET) =>
    fetch(it.toolUrl + path, { headers: { authorization: `Bearer ${secret}` } });
  return {
    ...it,
    link,
    get,
    metrics: async () => (await (await get("/metrics")).text()).split("\n"),
    stored: () => it.context.store.collection(attempts).count({}),
    async enter(user = it.newStudent()) {
      const agent = new Agent();
      const page = await agent.launch(it.platform, { user, course: it.course, link });
      const submit = (answer: string, headers = {}) =>
        agent.request(`${sessionUrl(page)}/student/submit`, {
          method: "POST",
          headers,
          body: new URLSearchParams({ ...page.form.fields, answer }),
        });
      return { agent, page, submit };
    },
  };
}

/** Marks nothing until it is released. */
function heldGrader() {
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  const grader = numberGrader();
  const grade: typeof grader.grade = (...task) => released.then(() => grader.grade(...task));
  return { grader: { ...grader, grade }, release };
}

test("a student who submits too fast is refused with their answer, also after a new launch, and nobody else", async () => {
  const { enter, student, stored, metrics } = await start({ environment: { SUBMISSIONS_PER_MINUTE: "2" } });
  const { submit, agent, page } = await enter(student);
  for (const answer of ["1", "2"]) expect((await submit(answer)).status).toBe(200);
  const refused = await (await enter(student)).submit("3 -- my draft");
  expect(refused).toMatchObject({ status: 429, text: expect.stringMatching(/my draft.*no attempt was used/) });
  expect((await agent.request(page.url)).text).toContain("my draft");
  expect(Number(refused.headers.get("retry-after"))).toBeGreaterThan(0);
  expect(JSON.parse((await submit("4", { accept: "application/json" })).html).error).toBe("error.too-fast");
  expect(await stored()).toBe(2);
  expect((await (await enter()).submit("1")).status).toBe(200);
  expect(await metrics()).toContain('querymark_refusals_total{reason="rate"} 2');
});

test("too many other requests are refused, but an answer is still taken", async () => {
  const { enter, stored } = await start({ environment: { REQUESTS_PER_MINUTE: "2" } });
  const { agent, page, submit } = await enter();
  expect([(await agent.request(page.url)).status, (await agent.request(page.url)).status]).toEqual([200, 429]);
  await submit("1");
  expect(await stored()).toBe(1);
});

test("a full grading queue refuses the rest of a burst, and takes it afterwards", async () => {
  const { grader, release } = heldGrader();
  const { enter, stored } = await start({ environment: { GRADING_QUEUE: "2" }, parts: { grader } });
  const students = await Promise.all([enter(), enter(), enter()]);
  const replies = students.map(({ submit }) => submit("1 -- my draft"));
  const refused = await Promise.race(replies).finally(release);
  expect(refused).toMatchObject({ status: 503, text: expect.stringMatching(/my draft.*not submitted/) });
  expect(refused.headers.get("retry-after")).toBe("5");
  const statuses = (await Promise.all(replies)).map(({ status }) => status);
  expect(statuses.toSorted()).toEqual([200, 200, 503]);
  expect(await stored()).toBe(2);
  expect((await students[statuses.indexOf(503)]!.submit("1 -- my draft")).status).toBe(200);
});

test("the grader's own backlog counts, as a regrade makes one", async () => {
  const { enter, metrics } = await start({ parts: { grader: { ...numberGrader(), backlog: () => 1000 } } });
  expect((await (await enter()).submit("1")).status).toBe(503);
  expect(await metrics()).toContain("querymark_grading_backlog 1000");
});

test("the longest answer fits a request, and a larger body is refused", async () => {
  const { enter, stored } = await start();
  const { submit } = await enter();
  expect((await submit(`1${"€".repeat(19_999)}`)).status).toBe(200);
  expect(await submit("1".repeat(300_000))).toMatchObject({ status: 413, text: expect.stringContaining("too large") });
  expect(await stored()).toBe(1);
});

test("while the store is away the tool is alive but not ready, and hands an answer back", async () => {
  const real = await openStore({});
  let away = false;
  const store: Store = {
    ...real,
    collection: (definition) =>
      new Proxy(real.collection(definition), {
        get: (target, name) => (away ? () => Promise.reject(new Error("away")) : Reflect.get(target, name)),
      }),
  };
  const { enter, get, metrics } = await start({ parts: { store } });
  const { submit } = await enter();
  const health = async () => [(await get("/healthz", "")).status, (await get("/readyz", "")).status];
  expect(await health()).toEqual([200, 200]);
  away = true;
  expect(await health()).toEqual([200, 503]);
  expect((await metrics()).filter((line) => /^querymark_(store|score)/.test(line))).toEqual(["querymark_store_up 0"]);
  expect(await submit("1 -- my draft")).toMatchObject({ status: 500, text: expect.stringContaining("my draft") });
  away = false;
  expect(await health()).toEqual([200, 200]);
  expect((await submit("1 -- my draft")).status).toBe(200);
});

test("metrics need the admin secret, and count requests and scores", async () => {
  const { enter, get, metrics } = await start();
  expect((await get("/metrics", "wrong")).status).toBe(401);
  await (await enter()).submit("1");
  await get("/made-up");
  await eventually(async () => expect(await metrics()).toContain('querymark_scores{state="delivered"} 1'));
  const lines = await metrics();
  expect(lines).toContain('querymark_request_seconds_count{area="student/submit",status="303"} 1');
  expect(lines).toContain('querymark_request_seconds_count{area="other",status="404"} 1');
  expect(lines).toContainEqual(expect.stringMatching(/^process_resident_memory_bytes \d+/));
});

test("the log holds no token, name or answer, and the store no key, token or cookie in the clear", async () => {
  const { platform, course, link, student: user, context, logLines, get } = await start();
  const agent = new Agent();
  const form = await agent.login(platform, { user, course, link });
  const cookies = () => [...agent.cookies.values()].map(({ pair }) => pair.split("=")[1]!);
  const loginCookies = cookies();
  const page = await agent.submit(form);
  await agent.submit(form);
  await agent.post(`${sessionUrl(page)}/student/submit`, { ...page.form.fields, answer: "1 -- private words" });
  await get(`/metrics?secret=${ADMIN_SECRET}`);
  await eventually(() => expect(link.lineItem!.results.size).toBe(1));

  const tokens = [form.form.fields.id_token!, ...platform.accessTokens.keys(), ...loginCookies, ...cookies()];
  const secrets = [...tokens, ADMIN_SECRET, "PRIVATE KEY"];
  const { id, csrfToken } = (await context.store.collection(sessions).find({}))[0]!;
  const log = logLines.join("");
  expect(logLines.map((line) => JSON.parse(line).path)).toContain("/s/:id/student/submit");
  const personal = [id, csrfToken, form.form.fields.state!, user.name, "private words"];
  expect([...secrets, ...personal].filter((word) => log.includes(word))).toEqual([]);

  let stored = "";
  for await (const entry of scan(context.store)) stored += JSON.stringify(entry);
  expect(stored).toMatch(/"kind":"privatekey"/);
  expect(secrets.filter((word) => stored.includes(word))).toEqual([]);
});

test("closing waits for a submission that is being marked", async () => {
  const { grader, release } = heldGrader();
  const { enter, stored, close } = await start({ parts: { grader } });
  const { page, agent } = await enter();
  const cookie = [...agent.cookies.values()].map(({ pair }) => pair).join("; ");
  const body = new URLSearchParams({ ...page.form.fields, answer: "1" });
  const options = { method: "POST", redirect: "manual", headers: { cookie }, body } as const;
  const reply = fetch(`${sessionUrl(page)}/student/submit`, options);
  await eventually(async () => expect(await stored()).toBe(1));
  const closed = close();
  setTimeout(release, 200);
  expect((await reply).status).toBe(303);
  await closed;
});

test("instances must share the encryption key even before there is a platform", async () => {
  const store = await openStore({});
  const check = (encryptionKey: string) => claimEncryptionKey(store, { encryptionKey, dataDir: undefined });
  const together = await Promise.allSettled([check("one"), check("another")]);
  expect(together.map(({ status }) => status)).toEqual(["fulfilled", "rejected"]);
  await check("one");
  await expect(check("another")).rejects.toThrow("encrypted with another key");
  await store.close();
});
