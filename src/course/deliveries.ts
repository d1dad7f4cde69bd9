import { defineCollection } from "../store/store.js";
import { update } from "../store/update.js";
import type { Services } from "./services.js";

export interface Score {
  readonly points: number;
  readonly maxPoints: number;
  /** Plain text. */
  readonly comment: string;
  /** When the latest answer that counts was submitted, however late the score is delivered. */
  readonly submittedAt: number;
  /** Every question has a mark. */
  readonly complete: boolean;
  /** The answers that count, for an LMS that shows them beside the grade. */
  readonly answers?: readonly { readonly title: string; readonly answer: string }[] | undefined;
}

/** Enough of a score that was posted to recognise it in the LMS. */
export interface Trace extends Pick<Score, "points" | "submittedAt"> {
  /** A digest. */
  readonly comment: string;
}

export type DeliveryReasonCode =
  | "no-line-item"
  | "platform-inactive"
  | "unreachable"
  | "unauthorized"
  | "throttled"
  | "conflict"
  | "lms-error"
  | "line-item-gone"
  | "rejected";

export interface DeliveryReason {
  readonly code: DeliveryReasonCode;
  readonly status?: number | undefined;
  /** The LMS's or the network's own words, for staff. */
  readonly detail?: string | undefined;
}

/** The newest score of one student in one activity, and how far it has got. Its id is the participation's. */
export interface Delivery {
  readonly id: string;
  readonly activityId: string;
  readonly userId: string;
  readonly target: {
    readonly issuer: string;
    readonly clientId: string;
    readonly lmsUserId: string;
    readonly lineItemUrl?: string | undefined;
    readonly lmsProduct?: string | undefined;
  };
  readonly score: Score;
  /** Rises whenever there is something new to send. */
  readonly sequence: number;
  /** `waiting` is tried again by itself. `refused` waits for a new score or for `resendScore`. */
  readonly state: "waiting" | "delivered" | "refused";
  readonly reason?: DeliveryReason | undefined;
  /** Set exactly while it is waiting. */
  readonly dueAt?: number | undefined;
  /** No send may start earlier: the end of a lease, of a backoff, or of the pause between two sends. */
  readonly notBefore: number;
  /** Names the send that is under way. */
  readonly lease?: string | undefined;
  /** Since the last success. */
  readonly failures: number;
  /** What the LMS last confirmed. */
  readonly delivered?: { readonly score: Score; readonly at: number } | undefined;
  /** Posts since then that the LMS may have stored without our hearing so, oldest first. */
  readonly unconfirmed?: readonly Trace[] | undefined;
}
export const deliveries = defineCollection<Delivery>()("deliveries", ["dueAt"], ["activityId"], ["userId"], ["state"]);

/** The delivery with its score marked as still to be sent. */
export function queued(delivery: Omit<Delivery, "state">, now: number): Delivery {
  const next = { ...delivery, sequence: delivery.sequence + 1 };
  if (!delivery.target.lineItemUrl) {
    return { ...next, state: "refused", reason: { code: "no-line-item" }, dueAt: undefined };
  }
  const reason = delivery.dueAt === undefined ? undefined : delivery.reason;
  return { ...next, state: "waiting", reason, dueAt: Math.max(now, delivery.notBefore) };
}

/** Sends the score again although it has not changed, and cuts a backoff short. */
export async function resendScore({ store, events, now }: Services, participationId: string): Promise<void> {
  await update(store.collection(deliveries), participationId, (delivery) => {
    const backingOff = delivery.state === "waiting" && delivery.failures > 0 && !delivery.lease;
    return queued({ ...delivery, notBefore: backingOff ? now() : delivery.notBefore }, now());
  });
  events.emit("scoreQueued");
}
