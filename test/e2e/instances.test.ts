import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { setTimeout } from "node:timers/promises";
import { attempts } from "../../src/course/attempts.js";
import { deliveries } from "../../src/course/deliveries.js";
import { scopedId } from "../../src/course/ids.js";
import { Agent, sessionUrl } from "../support/agent.js";
import { REFERENCE, startCluster, type Cluster } from "../support/cluster.js";
import { startCommand } from "../support/command.js";
import { eventually } from "../support/eventually.js";
import { describeWithMongo, scratchDatabase } from "../support/mongo.js";
import { scratchFolder } from "../support/scratch.js";

describeWithMongo("two processes on one MongoDB, without sticky sessions", () => {
  let cluster: Cluster, dir: string, database: ReturnType<typeof scratchDatabase>;
  beforeAll(async () => {
    dir = scratchFolder();
    database = scratchDatabase();
    cluster = await startCluster(2, { MONGODB_URI: database.uri, DATA_DIR: dir, DRAIN_SECONDS: "2" });
  });
  afterAll(async () => {
    await cluster?.close();
    await database.drop();
  });

  const instancesOf = (part: string, from: number) =>
    cluster.balancer.routed.slice(from).flatMap(({ path, instance }) => (path.includes(part) ? [instance] : []));
  const storedFor = ({ id }: { id: string }) => ({ userId: scopedId(cluster.platform.deployment, "user", id) });
  async function enter(link: Awaited<ReturnType<Cluster["addLink"]>>) {
    const [agent, user] = [new Agent(), cluster.newStudent()];
    const page = await agent.launch(cluster.platform, { user, course: cluster.course, link });
    const submit = (answer: string) =>
      agent.post(`${sessionUrl(page)}/student/submit`, { ...page.form.fields, answer });
    return { user, page, submit };
  }

  test("a login on one is launched on the other", async () => {
    const { balancer } = cluster;
    const inTurn = balancer.choose;
    balancer.choose = (path) => (path.startsWith("/lti/launch") ? 1 : 0);
    const { page } = await enter(await cluster.addLink()).finally(() => (balancer.choose = inTurn));
    expect(page.text).toContain("Test activity");
    expect(["/lti/login", "/lti/launch", "/student/"].map((part) => instancesOf(part, 0))).toEqual([[0], [1], [0]]);
  });

  test("a launch that is sent to both at once opens one session", async () => {
    const agent = new Agent();
    const request = { user: cluster.newStudent(), course: cluster.course, link: await cluster.addLink() };
    const form = await agent.login(cluster.platform, request);
    const from = cluster.balancer.routed.length;
    const replies = await Promise.all(Array.from({ length: 6 }, () => agent.submit(form)));
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 401, 401, 401, 401, 401]);
    expect(new Set(instancesOf("/lti/launch", from)).size).toBe(2);
  });

  test("parallel submissions to both do not exceed the attempt limit", async () => {
    const { user, submit } = await enter(await cluster.addLink({ attemptLimit: 3 }));
    const from = cluster.balancer.routed.length;
    const replies = await Promise.all(Array.from({ length: 10 }, (_, n) => submit(`${REFERENCE}${n}`)));
    expect(replies.filter(({ status }) => status === 200)).toHaveLength(3);
    expect(new Set(instancesOf("/submit", from)).size).toBe(2);
    const stored = await cluster.store.collection(attempts).find(storedFor(user));
    expect(stored.map(({ number }) => number).sort()).toEqual([1, 2, 3]);
  });

  test("each score is sent once, although both look for work while the LMS is slow", async () => {
    const link = await cluster.addLink();
    let sends = 0;
    cluster.platform.interceptors.post(`/lti/lineitems/${link.id}/scores`, async (_req, _res, next) => {
      sends++;
      await setTimeout(1500);
      next();
    });
    const students = await Promise.all(Array.from({ length: 6 }, () => enter(link)));
    await Promise.all(students.map(({ submit }) => submit(REFERENCE)));
    await eventually(async () => {
      for (const { user } of students) {
        expect(await cluster.store.collection(deliveries).find(storedFor(user))).toMatchObject([
          { state: "delivered" },
        ]);
      }
    });
    expect([...link.lineItem!.results.values()].map(({ points }) => points)).toEqual([10, 10, 10, 10, 10, 10]);
    expect(sends).toBe(6);
  });

  test("a third with another encryption key does not start", async () => {
    const ended = await startCommand(["serve"], { ...cluster.env, ENCRYPTION_KEY: "k".repeat(32) }).ended;
    expect(ended).toMatchObject({ code: 1, stderr: expect.stringContaining("encrypted with another key") });
  });

  test("one drains and stops, and the student goes on with the other", async () => {
    const link = await cluster.addLink();
    cluster.balancer.choose = () => 0;
    const { user, submit } = await enter(link);
    const stopped = cluster.instances[0]!.stop();
    await eventually(async () => {
      expect(await (await fetch(`${cluster.url}/readyz`)).json()).toEqual({ status: "stopping" });
    });
    expect((await fetch(`${cluster.url}/healthz`)).status).toBe(200);
    cluster.balancer.choose = () => 1;
    expect(await stopped).toMatchObject({ code: 0, stderr: "" });
    await submit(REFERENCE);
    await eventually(() => expect(link.lineItem!.results.get(user.id)?.points).toBe(10));
  });
});
