import { deliveries, type Delivery, type Trace } from "../course/deliveries.js";
import { randomId } from "../course/ids.js";
import { startLoop } from "../course/loop.js";
import type { Services } from "../course/services.js";
import type { Stored } from "../store/store.js";
import { update } from "../store/update.js";
import { traceOf } from "./canvas-score.js";
import { Holds, MAX_RETRY_AFTER_MS } from "./holds.js";
import type { SendOutcome } from "./send-score.js";

export type Send = (delivery: Delivery) => Promise<SendOutcome>;
type QueueServices = Pick<Services, "store" | "log" | "now" | "events">;

/** Longer than the timeouts of a send's requests together, so that two sends of one score never overlap. */
export const LEASE_MS = 60_000;
/** Moodle compares timestamps in whole seconds, with the arrival of the last score. */
export const PAUSE_MS = 1100;
const MAX_BACKOFF_MS = 900_000;
const PARALLEL_SENDS = 8;
const POLL_MS = 500;

function backoffMs(failures: number): number {
  // The random part spreads the retries of a whole class.
  return Math.round(Math.min(PAUSE_MS * 2 ** (failures - 1), MAX_BACKOFF_MS) * (1 + Math.random() / 4));
}

function withDoubt({ unconfirmed = [], score }: Delivery): Trace[] {
  const trace = traceOf(score);
  return [...unconfirmed.filter((other) => JSON.stringify(other) !== JSON.stringify(trace)), trace];
}

/** `sent` is the delivery as it was before the send. `current` may hold a newer score. */
function settled(current: Delivery, sent: Delivery, outcome: SendOutcome, now: number): Delivery {
  const superseded = current.sequence !== sent.sequence;
  const sameColumn = current.target.lineItemUrl === sent.target.lineItemUrl;
  const rested = { ...current, lease: undefined, notBefore: now + PAUSE_MS };
  const ending = (state: "delivered" | "refused"): Pick<Delivery, "state" | "dueAt"> =>
    superseded ? { state: "waiting", dueAt: rested.notBefore } : { state, dueAt: undefined };

  if (outcome.ok) {
    const delivered = sameColumn ? { score: sent.score, at: now } : undefined;
    return { ...rested, ...ending("delivered"), failures: 0, reason: undefined, delivered, unconfirmed: undefined };
  }
  const unconfirmed = outcome.doubtful || !sameColumn ? current.unconfirmed : sent.unconfirmed;
  const failed = { ...rested, failures: current.failures + 1, reason: outcome.reason, unconfirmed };
  if (outcome.lasting) return { ...failed, ...ending("refused") };
  const dueAt = now + Math.max(backoffMs(failed.failures), Math.min(outcome.retryAfterMs ?? 0, MAX_RETRY_AFTER_MS));
  return { ...failed, state: "waiting", dueAt, notBefore: dueAt };
}

/** Sends a delivery that is due, unless another instance takes it first. */
export async function deliver({ store, log, now }: QueueServices, send: Send, due: Stored<Delivery>): Promise<void> {
  const collection = store.collection(deliveries);
  const lease = randomId();
  // If this process dies, the delivery falls due again when the lease ends, and this post is then in doubt.
  const until = now() + LEASE_MS;
  const taken = await collection.replace({
    ...due,
    lease,
    dueAt: until,
    notBefore: until,
    unconfirmed: withDoubt(due),
  });
  if (!taken) return;

  const outcome = await send(due);
  if (!outcome.ok) log.warn({ deliveryId: due.id, reason: outcome.reason }, "a score was not delivered");
  await update(collection, due.id, (current) => {
    if (current.lease === lease) return settled(current, due, outcome, now());
    // We outlived the lease, so our older score may have landed after a newer one: have that sent again.
    if (current.sequence === taken.sequence) return undefined;
    const dueAt = Math.max(current.notBefore, now() + PAUSE_MS);
    return { ...current, sequence: current.sequence + 1, state: "waiting" as const, dueAt };
  });
}

/** Delivers queued scores until it is stopped. Any number of instances may run it on one store. */
export function startScoreQueue(services: QueueServices, send: Send): { stop(): Promise<void> } {
  const { store, log, now, events } = services;
  const running = new Map<string, Promise<void>>();
  const holds = new Holds();

  async function deliverOrPostpone(due: Stored<Delivery>): Promise<void> {
    const { until, reason } = holds.on(due, now()) ?? {};
    if (until) return void (await store.collection(deliveries).replace({ ...due, dueAt: until, reason }));
    await deliver(
      services,
      async (delivery) => {
        const outcome = await send(delivery);
        holds.note(delivery, outcome, now());
        return outcome;
      },
      due,
    );
  }

  const loop = startLoop("Looking for scores to deliver", log, POLL_MS, async () => {
    const limit = PARALLEL_SENDS - running.size;
    if (limit === 0) return;
    for (const due of await store.collection(deliveries).find({ dueAt: { lte: now() } }, { orderBy: "dueAt", limit })) {
      if (running.has(due.id)) continue;
      const sending = deliverOrPostpone(due)
        .then(loop.wake, (err: unknown) => log.error({ err, deliveryId: due.id }, "a delivery will be tried again"))
        .finally(() => running.delete(due.id));
      running.set(due.id, sending);
    }
  });
  events.on("scoreQueued", loop.wake);

  return {
    async stop() {
      events.off("scoreQueued", loop.wake);
      await loop.stop();
      await Promise.all(running.values());
    },
  };
}
