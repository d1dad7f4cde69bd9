import { expect, test } from "@jest/globals";
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Worker } from "node:worker_threads";
import { activities } from "../../src/course/activities.js";
import { deliveries } from "../../src/course/deliveries.js";
import { startGrader, type Grader } from "../../src/course/grader.js";
import { ACTIVITY_PARAMETER } from "../../src/course/links.js";
import { MARKING_LEASE_MS } from "../../src/course/marking.js";
import { canvas } from "../../src/demo/platform/canvas.js";
import { moodle } from "../../src/demo/platform/moodle.js";
import { createPlatform } from "../../src/demo/platform/platform.js";
import { addSampleCourse } from "../../src/demo/sample-course.js";
import { registerPlatform } from "../../src/lti/platforms.js";
import { openStore } from "../../src/store/open.js";
import { required } from "../../src/store/update.js";
import { listen } from "../../src/web/listen.js";
import { readSettings } from "../../src/web/settings.js";
import { startTool } from "../../src/web/tool.js";
import { startCommand } from "../support/command.js";
import { startTestDemo } from "../support/demo.js";
import { seatClass } from "../support/exam.js";

const RIGHT = "SELECT name, seats FROM ferry";
const WRONG = [
  "SELECT id FROM ferry",
  "SELECT name FROM ferry",
  "SELECT name, built FROM ferry",
  "SELECT name, seats FROM port",
];

test.each([moodle, canvas])("after kill -9 in a burst, the gradebook of $product equals our marks", async (flavour) => {
  const dataDir = mkdtempSync(join(tmpdir(), "querymark-"));
  const [listener, spare] = [await listen("127.0.0.1", 0), await listen("127.0.0.1", 0)];
  const env = {
    PUBLIC_URL: `http://localhost:${spare.port}`,
    HOST: "127.0.0.1",
    PORT: `${spare.port}`,
    DATA_DIR: dataDir,
  };
  const platform = await createPlatform({ url: `http://127.0.0.1:${listener.port}`, toolUrl: env.PUBLIC_URL, flavour });
  listener.serve(platform.app);
  const seeding = await startTool(readSettings({ ...env, LOG_LEVEL: "warn" }));
  await registerPlatform(seeding.context.lti, platform.registration);
  await addSampleCourse(seeding.context, platform);
  await Promise.all([seeding.close(), spare.close()]);

  const store = await openStore({ dataDir });
  let server = startCommand(["serve"], env);
  try {
    await server.printed(/(listening)/);
    const link = platform.campus.links.get("1")!;
    const { items } = await required(store.collection(activities), link.custom[ACTIVITY_PARAMETER]!);
    const exam = await seatClass(platform, link, 30);

    // The worst moment: the LMS has stored a score, and the tool will never hear so.
    let killed = false;
    platform.interceptors.post(/scores$/, (_req, res, next) => {
      if (!killed && exam.acknowledged.length >= 10) res.end = () => (void server.stop("SIGKILL"), res);
      next();
    });
    const lost = await exam.burst(items[0]!.questionId, (seat) => [...WRONG.slice(seat % 3), ...WRONG, RIGHT]);
    expect((await server.ended).code).toBeNull();
    killed = true;
    expect(lost).toBeGreaterThan(0);

    // Spares the test the minute for which the dead process holds its leases.
    const leased = (await store.collection(deliveries).find({})).filter(({ lease }) => lease);
    expect(leased).not.toEqual([]);
    for (const delivery of leased) await store.collection(deliveries).replace({ ...delivery, dueAt: 0, notBefore: 0 });

    server = startCommand(["serve"], env);
    await server.printed(/(listening)/);
    await exam.expectNoLostGrade(store);
    // The sessions have survived too.
    expect(await exam.burst(items[0]!.questionId, () => [RIGHT])).toBe(0);
    expect(new Set(await exam.expectNoLostGrade(store))).toEqual(new Set([10]));
  } finally {
    await server.stop();
    await Promise.all([listener.close(), store.close()]);
    rmSync(dataDir, { recursive: true });
  }
});

test("answers whose worker dies are marked by the next, and delivered", async () => {
  const workers: Worker[] = [];
  const collect = (message: unknown) => void workers.push((message as { worker: Worker }).worker);
  subscribe("worker_threads", collect);
  const real = startGrader(1);
  let deaths = 0;
  const grader: Grader = {
    ...real,
    grade(...task) {
      const grading = real.grade(...task);
      grading.catch(() => deaths++);
      if (deaths < 2) for (const worker of workers.splice(0)) void worker.terminate();
      return grading;
    },
  };
  let skipped = 0;
  const demo = await startTestDemo({ flavour: moodle, parts: { grader, now: () => Date.now() + skipped } });
  try {
    const { activity, link } = await demo.addActivity([RIGHT], { counterexamples: false });
    const exam = await seatClass(demo.platform, link, 8);
    expect(await exam.burst(activity.items[0]!.questionId, () => [RIGHT])).toBe(0);
    skipped = MARKING_LEASE_MS;
    expect(await exam.expectNoLostGrade(demo.context.store)).toEqual(Array(8).fill(10));
    expect(deaths).toBeGreaterThan(0);
  } finally {
    unsubscribe("worker_threads", collect);
    await demo.close();
  }
});
