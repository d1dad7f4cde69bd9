import { describe, expect, test } from "@jest/globals";
import type { RequestHandler } from "express";
import { canvas } from "../../src/demo/platform/canvas.js";
import type { Flavour } from "../../src/demo/platform/flavour.js";
import { createSigningKey } from "../../src/demo/platform/keys.js";
import { moodle } from "../../src/demo/platform/moodle.js";
import { HTTP_TIMEOUT_MS } from "../../src/lti/ltijs.js";
import { LEASE_MS } from "../../src/lti/score-queue.js";
import { openStore } from "../../src/store/open.js";
import type { Store } from "../../src/store/store.js";
import { numberGrader } from "../support/course.js";
import { startTestDemo } from "../support/demo.js";
import { eventually } from "../support/eventually.js";
import { seatClass } from "../support/exam.js";
import { loseReply, sitDown } from "../support/lms.js";

const SIZE = 12;
/** An answer is the number of points that it loses, and the last one counts. */
const answersOf = (seat: number) => ["0.25", `${(seat % 7) + 1}`];
const POINTS = Array.from({ length: SIZE }, (_, seat) => 9 - (seat % 7));

function interruptible(store: Store, isAway: () => boolean): Store {
  const guarded = <T extends object>(target: T): T =>
    new Proxy(target, {
      get:
        (_, name) =>
        (...given: unknown[]) =>
          isAway()
            ? Promise.reject(new Error("The database is away."))
            : Reflect.apply(target[name as keyof T] as () => unknown, target, given),
    });
  return new Proxy(store, {
    get: (_, name) =>
      name === "collection"
        ? (definition: never) => guarded(store.collection(definition))
        : store[name as "close"]?.bind(store),
  });
}

async function sit(flavour: Flavour) {
  const world = {
    fault: undefined as RequestHandler | undefined,
    databaseAway: false,
    skipped: 0,
    posts: [] as number[],
  };
  const store = await openStore({});
  const parts = {
    grader: numberGrader(),
    store: interruptible(store, () => world.databaseAway),
    now: () => Date.now() + world.skipped,
  };
  const demo = await startTestDemo({ flavour, parts });
  demo.platform.interceptors.use((req, res, next) => {
    if (req.path.endsWith("/scores")) world.posts.push(Date.now());
    return world.fault ? world.fault(req, res, next) : next();
  });
  const { activity, link } = await demo.addActivity(["SELECT 1"], { counting: "last", counterexamples: false });
  const { burst, expectNoLostGrade, seats } = await seatClass(demo.platform, link, SIZE);
  return Object.assign(world, {
    demo,
    link,
    seats,
    burst: (answers = answersOf) => burst(activity.items[0]!.questionId, answers),
    logged: (words: string) => eventually(() => expect(demo.logLines.join()).toContain(words)),
    expectAllPoints: async () => expect(await expectNoLostGrade(store)).toEqual(POINTS),
  });
}

const onScores =
  (handler: RequestHandler): RequestHandler =>
  (req, res, next) =>
    req.path.endsWith("/scores") ? handler(req, res, next) : next();

describe.each([moodle, canvas])("the gradebook of $product equals our marks after", (flavour) => {
  function scenario(name: string, play: (exam: Awaited<ReturnType<typeof sit>>) => Promise<void>) {
    test.concurrent(name, async () => {
      const exam = await sit(flavour);
      try {
        await play(exam);
        await exam.expectAllPoints();
      } finally {
        exam.databaseAway = false;
        await exam.demo.close();
      }
    });
  }

  scenario("it was down, and then answered 503", async (exam) => {
    exam.fault = (req) => void req.socket.destroy();
    expect(await exam.burst()).toBe(0);
    await exam.logged('"code":"unreachable"');
    exam.fault = (_req, res) => void res.status(503).send("Maintenance");
    await exam.logged("Maintenance");
    exam.fault = undefined;
  });

  scenario("its proxy answered 404 to everything", async (exam) => {
    await exam.burst(() => ["0.25"]);
    await eventually(() => expect(exam.link.lineItem!.results.size).toBe(SIZE));
    exam.fault = (_req, res) => void res.status(404).send("No such service");
    await exam.burst((seat) => answersOf(seat).slice(1));
    await exam.logged('"code":"line-item-gone"');
    await exam.logged('"code":"unauthorized"');
    exam.fault = undefined;
  });

  scenario("it took old scores long after we had given up on them", async (exam) => {
    let [late, handled] = [0, 0];
    exam.fault = onScores((req, res, next) => {
      if (late === 3) return next();
      late++;
      // The request is read now, and carried out when the tool has long hung up.
      let body = "";
      req.on("data", (chunk) => (body += chunk));
      res.on("close", async () => {
        await new Promise((resolve) => setTimeout(resolve, HTTP_TIMEOUT_MS / 4));
        const headers = { authorization: req.get("authorization")!, "content-type": req.get("content-type")! };
        await fetch(exam.demo.platform.url + req.url, { method: "POST", headers, body });
        handled++;
      });
    });
    expect(await exam.burst()).toBe(0);
    await eventually(() => expect(handled).toBe(3), 60_000);
  });

  scenario("it throttled, and nothing is sent before Retry-After", async (exam) => {
    exam.fault = onScores((_req, res) => void res.status(429).set("Retry-After", "600").end());
    await exam.burst(() => ["0.25"]);
    await exam.logged('"code":"throttled"');
    await exam.burst((seat) => answersOf(seat).slice(1));
    // Only the sends that were under way together, and not one for each student.
    expect(exam.posts.length).toBeLessThan(SIZE);
    const refused = exam.posts.length;
    exam.fault = undefined;
    exam.skipped = 300_000;
    await new Promise((resolve) => setTimeout(resolve, 1200));
    expect(exam.posts).toHaveLength(refused);
    exam.skipped = 600_000;
    await exam.expectAllPoints();
    expect(exam.posts).toHaveLength(refused + SIZE);
  });

  scenario("it changed its keys and forgot its tokens", async (exam) => {
    const { platform } = exam.demo;
    await exam.burst(() => ["0.25"]);
    await eventually(() => expect(exam.link.lineItem!.results.size).toBe(SIZE));
    platform.key = await createSigningKey();
    platform.accessTokens.clear();
    Object.assign(exam.seats[0]!, await sitDown(platform, exam.link, exam.seats[0]!.user));
    expect(await exam.burst((seat) => answersOf(seat).slice(1))).toBe(0);
    await exam.logged('"status":401');
  });

  scenario("replies were lost", async (exam) => {
    exam.fault = onScores((req, res, next) =>
      exam.posts.length % 2 && exam.posts.length < 10 ? loseReply(req, res, next) : next(),
    );
    expect(await exam.burst()).toBe(0);
    await exam.logged('"code":"unreachable"');
  });

  scenario("our database went away while a score was under way", async (exam) => {
    exam.fault = onScores((_req, _res, next) => ((exam.databaseAway = true), next()));
    await exam.burst();
    await exam.logged("a delivery will be tried again");
    expect(await exam.burst()).toBe(2 * SIZE);
    exam.fault = undefined;
    exam.databaseAway = false;
    expect(await exam.burst((seat) => answersOf(seat).slice(1))).toBe(0);
    exam.skipped = LEASE_MS;
  });
});
