import { update, upsert } from "../store/update.js";
import type { Activity, Item } from "./activities.js";
import { attempts, markChanges, type Attempt } from "./attempts.js";
import { derivedId } from "./ids.js";
import { finishAttempt, MARKING_LEASE_MS } from "./marking.js";
import { participationId, participations, type Extension } from "./participations.js";
import { publishScore } from "./publish-score.js";
import type { Services } from "./services.js";
import { attemptPoints } from "./standing.js";

/** Sets the points of attempts at one question, which ends their review, or with no `mark` takes an override back. */
export async function overrideAttempts(
  services: Services,
  staffId: string,
  { rules }: Activity,
  item: Item,
  attemptIds: readonly string[],
  mark: { readonly points: number; readonly comment: string | undefined } | undefined,
): Promise<void> {
  const { store, now } = services;
  for (const id of attemptIds) {
    await update(store.collection(attempts), id, async (current) => {
      const override = mark && { ...mark, outOf: item.points, staffId, at: now() };
      const unmarked = current.state === "failed" ? "open" : undefined;
      const next: Attempt = { ...current, override, review: mark ? current.review && "done" : unmarked };
      const [before = 0, after = 0] = [current, next].map((attempt) => attemptPoints(attempt, item, rules));
      const { activityId, userId, versionId, rev } = current;
      if (before !== after) {
        await store.collection(markChanges).insert({
          id: derivedId(id, "override", rev, after),
          attemptId: id,
          activityId,
          userId,
          cause: "override",
          before: { points: before, versionId },
          after: { points: after, versionId },
          staffId,
          at: now(),
        });
      }
      return { ...next, workDueAt: now() + MARKING_LEASE_MS };
    });
  }
  for (const id of attemptIds) await finishAttempt(services, id);
}

/** Also for a student who has not launched the activity yet. */
export async function grantExtension(
  services: Services,
  { id: activityId, courseId }: Activity,
  { userId, lmsUserId }: { readonly userId: string; readonly lmsUserId: string },
  extension: Extension,
): Promise<void> {
  const id = participationId(activityId, userId);
  const fresh = { id, kind: "student", activityId, courseId, userId, lmsUserId } as const;
  await upsert(services.store.collection(participations), id, (current) => ({ ...fresh, ...current, extension }));
  await publishScore(services, id);
}
