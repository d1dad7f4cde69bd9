import { afterEach, beforeEach, expect, test } from "@jest/globals";
import { attempts } from "../../src/course/attempts.js";
import { deliveries } from "../../src/course/deliveries.js";
import { createLtijs } from "../../src/lti/ltijs.js";
import { openStore } from "../../src/store/open.js";
import { persistentSecret } from "../../src/web/secrets.js";
import { Agent } from "../support/agent.js";
import { startCommand } from "../support/command.js";
import { numberGrader } from "../support/course.js";
import { startTestDemo } from "../support/demo.js";
import { eventually } from "../support/eventually.js";
import { scratchFolder } from "../support/scratch.js";

const ENVIRONMENT = { PUBLIC_URL: "https://querymark.example.edu", HOST: "127.0.0.1" };
let dir: string;
const started: ReturnType<typeof startCommand>[] = [];
function run(args: string[], env: Record<string, string> = ENVIRONMENT) {
  started.push(startCommand(args, env));
  return started.at(-1)!;
}
beforeEach(() => void (dir = scratchFolder()));
afterEach(async () => {
  await Promise.all(started.splice(0).map((command) => command.stop("SIGKILL")));
});

test("serve runs the tool with nothing of the demo, names a port in use, and stops cleanly", async () => {
  const serve = run(["serve", "--port", "0", "--data", dir]);
  const port = await serve.printed(/"port":(\d+)/);
  const get = (path: string) => fetch(`http://127.0.0.1:${port}${path}`);
  expect(await (await get("/lti/keys")).json()).toEqual({ keys: [] });
  expect(await (await get("/")).text()).toContain("https://querymark.example.edu/lti/launch");
  expect((await get("/assets/base.css")).status).toBe(200);
  for (const path of ["/as/1/courses/1", "/lti/authenticate", "/lti/token"]) expect((await get(path)).status).toBe(404);

  const second = await run(["serve", "--port", port, "--data", dir]).ended;
  expect(second).toMatchObject({ code: 1, stderr: expect.stringContaining("the port is in use") });
  expect(await serve.stop()).toMatchObject({ code: 0, stderr: "" });
});

test("serve names a missing setting", async () => {
  const ended = await run(["serve", "--data", dir], { HOST: "127.0.0.1" }).ended;
  expect(ended).toMatchObject({ code: 1, stderr: expect.stringMatching(/^querymark: PUBLIC_URL: [^\n]*\n$/) });
});

test("a restart marks what was left unmarked, and needs the same encryption key", async () => {
  const grader = { ...numberGrader(), grade: () => Promise.reject(new Error("the worker died")) };
  const demo = await startTestDemo({
    environment: { DATA_DIR: dir },
    parts: { grader, now: () => Date.now() - 60_000 },
  });
  try {
    const { link } = await demo.addActivity(["SELECT name FROM ferry"]);
    const agent = new Agent();
    const page = await agent.launch(demo.platform, { user: demo.student, course: demo.course, link });
    expect((await agent.submit(page, { answer: "SELECT name FROM ferry" })).text).toContain("Your answer is saved");
  } finally {
    await demo.close();
  }

  const args = ["serve", "--port", "0", "--data", dir];
  const refused = await run(args, { ...ENVIRONMENT, ENCRYPTION_KEY: "k".repeat(32) }).ended;
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining("encrypted with another key") });

  // The platform has gone and its port is free for others, so the tool must not send there.
  const store = await openStore({ dataDir: dir });
  const { provider } = createLtijs(store, persistentSecret(dir, "encryption-key"));
  for (const platform of await provider.getAllPlatforms()) await platform.platformActive(false);
  run(args);
  await eventually(async () => {
    expect(await store.collection(attempts).find({})).toMatchObject([{ state: "graded" }]);
    const waiting = { state: "waiting", score: { points: 10 }, reason: { code: "platform-inactive" } };
    expect(await store.collection(deliveries).find({})).toMatchObject([waiting]);
  }).finally(() => store.close());
});

test("demo prints a loopback address that works, and stops cleanly", async () => {
  const demo = run(["demo", "--port", "0"], {});
  const url = await demo.printed(/Open (http:\/\/127\.0\.0\.1:\d+\/)/);
  expect(await (await fetch(url)).text()).toContain("Demo student");
  expect(await demo.stop("SIGINT")).toMatchObject({ code: 0, stderr: "" });
});
