import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { attempts } from "../../src/course/attempts.js";
import { deliveries } from "../../src/course/deliveries.js";
import { scopedId } from "../../src/course/ids.js";
import { createLti } from "../../src/lti/lti.js";
import { toolKeySet } from "../../src/lti/platforms.js";
import { openStore } from "../../src/store/open.js";
import { persistentSecret } from "../../src/web/secrets.js";
import { Agent, sessionUrl, type Reply } from "../support/agent.js";
import { startCommand } from "../support/command.js";
import { startTestDemo, type TestDemo } from "../support/demo.js";
import { eventually } from "../support/eventually.js";
import { scratchFolder } from "../support/scratch.js";

// The commands run beside a tool that is serving from the same folder.
let dir: string, data: string, demo: TestDemo, userId: string, page: Reply;
const agent = new Agent();
const run = (...args: string[]) => startCommand(args, { DATA_DIR: data }).ended;

beforeAll(async () => {
  dir = scratchFolder();
  data = join(dir, "data");
  demo = await startTestDemo({ environment: { DATA_DIR: data } });
  const { platform, course, context } = demo;
  const { link } = await demo.addActivity(["SELECT name FROM ferry WHERE seats > 200 AND built > 1987.25"]);
  const leaver = platform.campus.enrol(course, platform.campus.addUser("Leaving student"), "Learner");
  userId = scopedId(platform.deployment, "user", leaver.id);
  for (const [user, remark] of [
    [demo.student, "staying"],
    [leaver, "farewell"],
  ] as const) {
    page = await agent.launch(platform, { user, course, link });
    const answer = `SELECT name FROM ferry WHERE seats > 200 -- ${remark}`;
    await agent.post(`${sessionUrl(page)}/student/submit`, { ...page.form.fields, answer });
  }
  await eventually(async () => {
    expect(await context.store.collection(deliveries).count({ state: "delivered" })).toBe(2);
    expect(await context.store.collection(attempts).find({})).toMatchObject([{ evidence: {} }, { evidence: {} }]);
  });
});
afterAll(async () => {
  await demo.close();
});

test("a backup restores the marks and the keys into another folder", async () => {
  const [file, dataDir] = [join(dir, "backup.jsonl.gz"), join(dir, "new")];
  expect(await run("backup", file)).toMatchObject({ code: 0, stdout: expect.stringContaining("encryption key") });
  expect(await run("restore", file, "--check")).toMatchObject({ code: 0, stdout: expect.stringContaining("whole") });
  expect(await run("restore", file)).toMatchObject({ code: 1, stderr: expect.stringContaining("not empty") });
  expect(await run("restore", file, "--data", dataDir)).toMatchObject({ code: 0 });

  const store = await openStore({ dataDir });
  const before = await demo.context.store.collection(attempts).find({});
  expect(await store.collection(attempts).find({})).toEqual(before.map((attempt) => ({ ...attempt, rev: 1 })));
  const lti = createLti(store, { publicUrl: demo.toolUrl, secret: persistentSecret(data, "encryption-key") });
  expect(await toolKeySet(lti)).toEqual(await toolKeySet(demo.context.lti));
  await store.close();
});

test("an export holds one student's data, and neither the reference nor a token", async () => {
  expect(JSON.parse((await run("student", "find", "LEAVING")).stdout)).toMatchObject([{ userId, role: "student" }]);
  const { stdout } = await run("student", "export", userId);
  expect(JSON.parse(stdout).data).toMatchObject({
    members: [{ name: "Leaving student" }],
    attempts: [{ answer: expect.stringContaining("farewell"), grade: { maxPoints: 10 } }],
    deliveries: [{ state: "delivered" }],
    participations: [{ userId }],
  });
  for (const word of ["staying", "1987.25", page.form.fields._csrf!]) expect(stdout).not.toContain(word);
  expect(await run("student", "export", "7")).toMatchObject({ code: 1, stdout: "" });
});

test("erasure needs --yes, ends the session, and leaves no trace in the files", async () => {
  async function traces() {
    const files = await Promise.all((await readdir(data)).map((file) => readFile(join(data, file), "latin1")));
    return [userId, "Leaving student", "farewell", "staying"].filter((word) => files.join().includes(word));
  }
  expect(await run("student", "erase", userId)).toMatchObject({ code: 1, stderr: expect.stringContaining("--yes") });
  expect((await agent.request(page.url)).status).toBe(200);
  expect(await run("student", "erase", userId, "--yes")).toMatchObject({ code: 0, stderr: "" });
  expect((await agent.request(page.url)).status).toBe(401);
  expect(await traces()).toEqual(["staying"]);
});
