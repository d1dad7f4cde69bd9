import { required, upsert } from "../store/update.js";
import { activities } from "./activities.js";
import { loadStanding } from "./closing.js";
import { commentFor } from "./comment.js";
import { courses } from "./courses.js";
import { deliveries, queued, type Delivery } from "./deliveries.js";
import { links } from "./links.js";
import { participations } from "./participations.js";
import { questions } from "./questions.js";
import type { Services } from "./services.js";

type Outgoing = Pick<Delivery, "activityId" | "userId" | "target" | "score">;

async function outgoingFor(services: Services, participationId: string): Promise<Outgoing | undefined> {
  const { store } = services;
  const participation = await store.collection(participations).get(participationId);
  if (participation?.kind !== "student") return undefined;
  const { activityId, userId, lmsUserId, locale = "en" } = participation;
  const activity = await required(store.collection(activities), activityId);
  const standing = await loadStanding(services, activity, participation);
  const attempts = standing.questions.flatMap((question) => question.attempts);
  if (!attempts.some(({ grade, override }) => grade ?? override)) return undefined;

  const titled = await Promise.all(
    standing.questions.map(async (question) => {
      const { title } = await required(store.collection(questions), question.item.questionId);
      return { ...question, title };
    }),
  );
  const { deployment, lmsProduct } = await required(store.collection(courses), activity.courseId);
  const { issuer, clientId } = deployment;
  const counting = titled.flatMap(({ title, counted }) => (counted ? [{ ...counted, title }] : []));
  const link = activity.linkId === undefined ? undefined : await store.collection(links).get(activity.linkId);
  return {
    activityId,
    userId,
    target: { issuer, clientId, lmsUserId, lineItemUrl: link?.lineItemUrl, lmsProduct },
    score: {
      points: standing.points,
      maxPoints: standing.maxPoints,
      comment: commentFor(titled, activity.rules, locale),
      submittedAt: counting.reduce((latest, { submittedAt }) => Math.max(latest, submittedAt), 0),
      complete: standing.questions.every(({ counted }) => counted),
      answers: lmsProduct === "canvas" ? counting.map(({ title, answer }) => ({ title, answer })) : undefined,
    },
  };
}

/** What the gradebook would show. A later submission time alone is no reason to send. */
const visible = ({ target, score }: Outgoing): string =>
  JSON.stringify([target.lineItemUrl, score.points, score.maxPoints, score.comment, score.complete]);

/**
 * Computes a student's score and comment for an activity from what is stored, and queues them if they have changed.
 * Call it after anything that can change a mark. It is safe to call again and in parallel. A preview queues nothing.
 */
export async function publishScore(services: Services, participationId: string): Promise<void> {
  const delivery = await upsert(services.store.collection(deliveries), participationId, async (current) => {
    const outgoing = await outgoingFor(services, participationId);
    if (!outgoing) return undefined;
    // Written even when unchanged, so that a parallel call that read older attempts has to start again.
    if (current && visible(current) === visible(outgoing)) return current;
    // Another column has none of what the old one was sent.
    const moved = current?.target.lineItemUrl !== outgoing.target.lineItemUrl;
    const forgotten = moved ? { delivered: undefined, unconfirmed: undefined } : {};
    return queued(
      { id: participationId, sequence: 0, notBefore: 0, failures: 0, ...current, ...outgoing, ...forgotten },
      services.now(),
    );
  });
  if (delivery?.state === "waiting") services.events.emit("scoreQueued");
}
