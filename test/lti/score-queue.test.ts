import { expect, jest, test } from "@jest/globals";
import { resendScore } from "../../src/course/deliveries.js";
import { deliver, LEASE_MS, PAUSE_MS, type Send } from "../../src/lti/score-queue.js";
import type { SendOutcome } from "../../src/lti/send-score.js";
import { courseFixture } from "../support/course.js";
import { eventually } from "../support/eventually.js";

const accept: Send = async () => ({ ok: true });

async function queuedScore() {
  const fixture = await courseFixture({ counting: "last" });
  await fixture.submit("5");
  const send = async (how: Send) => deliver(fixture.services, how, (await fixture.delivery())!);
  return {
    ...fixture,
    send,
    wait: async () => (await fixture.delivery())!.dueAt! - fixture.clock.now,
    /** Starts a send, and returns what ends it. */
    async hangingSend() {
      let answer: ((outcome: SendOutcome) => void) | undefined;
      const sending = send(() => new Promise((resolve) => (answer = resolve)));
      await eventually(() => expect(answer).toBeDefined());
      return () => (answer!({ ok: true }), sending);
    },
  };
}

test("of several instances, one sends", async () => {
  const { services, delivery } = await queuedScore();
  const due = (await delivery())!;
  const send = jest.fn(accept);
  await Promise.all([1, 2, 3].map(() => deliver(services, send, due)));
  expect(send).toHaveBeenCalledTimes(1);
  expect(await delivery()).toMatchObject({ state: "delivered", delivered: { score: { points: 5 } } });
  expect(await delivery()).not.toHaveProperty("dueAt");
});

test("scores that arrive during a send wait for it and a pause, and only the newest goes", async () => {
  const { submit, delivery, wait, hangingSend } = await queuedScore();
  const finish = await hangingSend();
  await submit("4");
  await submit("3");
  expect(await wait()).toBe(LEASE_MS);
  await finish();
  expect(await delivery()).toMatchObject({
    state: "waiting",
    score: { points: 7 },
    delivered: { score: { points: 5 } },
  });
  expect(await wait()).toBe(PAUSE_MS);
});

test("a send that outlives its lease is taken over, and cannot leave an old score behind", async () => {
  const { submit, send, delivery, clock, hangingSend } = await queuedScore();
  const finish = await hangingSend();
  clock.now += LEASE_MS;
  await submit("1");
  await send(accept);
  expect((await delivery())?.state).toBe("delivered");
  await finish();
  expect(await delivery()).toMatchObject({ state: "waiting", score: { points: 9 } });
});

test("a passing failure backs off, honours Retry-After, and a resend cuts that short", async () => {
  const { send, submit, wait, delivery, services, participationId } = await queuedScore();
  const failure = { ok: false, lasting: false, reason: { code: "throttled" } } as const;
  for (const least of [1100, 2200, 4400]) {
    await send(async () => failure);
    expect(await wait()).toBeGreaterThanOrEqual(least);
    expect(await wait()).toBeLessThanOrEqual(least * 1.25);
  }
  await send(async () => ({ ...failure, retryAfterMs: 60_000 }));
  await submit("1");
  expect(await wait()).toBe(60_000);
  expect(await delivery()).toMatchObject({ state: "waiting", reason: { code: "throttled" } });
  await resendScore(services, participationId);
  expect(await wait()).toBe(0);
});

test("a lasting refusal rests with its reason until there is a new score", async () => {
  const { send, submit, delivery } = await queuedScore();
  await send(async () => ({ ok: false, lasting: true, reason: { code: "rejected", status: 400 } }));
  expect(await delivery()).toMatchObject({ state: "refused", reason: { status: 400 } });
  expect(await delivery()).not.toHaveProperty("dueAt");
  await submit("1");
  expect((await delivery())?.state).toBe("waiting");
});
