import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { canvas } from "../../src/demo/platform/canvas.js";
import { loginUrl } from "../../src/demo/platform/launches.js";
import { Agent, type Reply } from "../support/agent.js";
import { startTestDemo, type TestDemo } from "../support/demo.js";

let demo: TestDemo;
beforeAll(async () => void (demo = await startTestDemo({ flavour: canvas })));
afterAll(() => demo.close());

// A new agent for each request is a browser without cookies.
const get = (url: string, headers = {}) => new Agent().request(url, { headers });
const post = ({ form }: Reply, fields: Record<string, string>, origin = demo.toolUrl) =>
  new Agent().request(form.action, {
    method: "POST",
    headers: { origin },
    body: new URLSearchParams({ ...form.fields, ...fields }),
  });
const handedOver = ({ html }: Reply) => /data-value="(\w+)"/.exec(html)?.[1];

async function untilTheSecretIsAskedFor() {
  const login = loginUrl(demo.platform, {
    user: demo.student,
    course: demo.course,
    link: demo.platform.campus.links.get("1"),
  });
  const checkUrl = demo.toolUrl + (await fetch(login, { redirect: "manual" })).headers.get("location");
  const storing = await get(checkUrl);
  const asking = await post(await get(storing.form.action), {}, demo.platform.url);
  return { checkUrl, storing, asking, browser_secret: handedOver(storing)! };
}

test("a login's secret goes to one browser, for the frame at the authentication endpoint's origin", async () => {
  const { checkUrl, storing, asking, browser_secret } = await untilTheSecretIsAskedFor();
  expect(storing.html).toContain(`data-storage-frame="post_message_forwarding" data-origin="${demo.platform.url}"`);
  expect(asking.html).not.toContain(browser_secret);
  for (const url of [checkUrl, `${demo.toolUrl}/lti/cookies?state=${asking.form.fields.state}`]) {
    expect((await get(url)).html).not.toContain(browser_secret);
  }
});

test("the launch needs that secret, from our own page, once", async () => {
  const { asking, browser_secret } = await untilTheSecretIsAskedFor();
  expect((await post(asking, { browser_secret: "other" })).text).toContain("another browser");
  expect((await post(asking, { browser_secret }, "https://other.example")).text).toContain("another browser");
  expect((await post(asking, { browser_secret })).status).toBe(200);
  expect((await post(asking, { browser_secret })).text).toContain("already been used");
});

test("the session's address opens nothing without its secret, or from another site", async () => {
  const { asking, browser_secret } = await untilTheSecretIsAskedFor();
  const entering = await post(asking, { browser_secret });
  const _csrf = handedOver(entering)!;
  expect((await post(entering, { _csrf })).text).toContain("The fleet");
  expect((await get(entering.form.action, { "x-csrf-token": _csrf })).text).toContain("The fleet");

  for (const reply of [
    await get(entering.form.action),
    await get(entering.form.action, { "x-csrf-token": "other" }),
    await post(entering, { _csrf: browser_secret }),
    await post(entering, { _csrf }, "https://other.example"),
  ]) {
    expect(reply.status).toBe(401);
    expect(reply.html).not.toMatch(new RegExp(`The fleet|${_csrf}`));
  }
  const instructorPage = {
    ...entering,
    form: { ...entering.form, action: entering.form.action.replace("student/activity", "instructor/home") },
  };
  expect((await post(instructorPage, { _csrf })).status).toBe(403);
});

test("a session with a cookie takes nothing in its place", async () => {
  const page = await new Agent().launch(demo.platform, {
    user: demo.student,
    course: demo.course,
    link: demo.platform.campus.links.get("1"),
  });
  expect((await get(page.url, { "x-csrf-token": page.form.fields._csrf! })).status).toBe(401);
});
