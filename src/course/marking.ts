import type { Grade } from "../grading/types.js";
import type { Stored } from "../store/store.js";
import { required, update } from "../store/update.js";
import { activities } from "./activities.js";
import { attempts, type Attempt } from "./attempts.js";
import { datasets } from "./databases.js";
import { withEvidenceDue } from "./evidence.js";
import { publishScore } from "./publish-score.js";
import { gradingSettings, questionVersions } from "./questions.js";
import type { Services } from "./services.js";

/** How long an instance has an attempt to itself. Marking twice does no harm, so this only saves work. */
export const MARKING_LEASE_MS = 10_000;
const MAX_GRADING_FAILURES = 5;
const BATCH = 16;

async function gradeOf({ store, grader }: Services, attempt: Attempt): Promise<Grade> {
  const version = await required(store.collection(questionVersions), attempt.versionId);
  const dataset = await required(store.collection(datasets), version.datasetId);
  const { items } = await required(store.collection(activities), attempt.activityId);
  const points = items.find(({ questionId }) => questionId === attempt.questionId)?.points;
  return grader.grade(gradingSettings(version, dataset, points), attempt.answer);
}

function afterFailure(attempt: Attempt): Attempt {
  const gradingFailures = (attempt.gradingFailures ?? 0) + 1;
  if (gradingFailures < MAX_GRADING_FAILURES) return { ...attempt, gradingFailures };
  return { ...attempt, gradingFailures, state: "failed", review: "open", reviewReason: "grading-failed" };
}

async function mark(services: Services, attempt: Attempt): Promise<Stored<Attempt> | undefined> {
  const grade = await gradeOf(services, attempt).catch((err: unknown) => {
    services.log.error({ err, attemptId: attempt.id }, "marking failed");
  });
  return update(services.store.collection(attempts), attempt.id, (current): Attempt | undefined => {
    if (current.state !== "pending" || current.versionId !== attempt.versionId) return undefined;
    return grade ? { ...current, state: "graded", grade } : afterFailure(current);
  });
}

/**
 * Marks an attempt if it is pending, then queues the score and, if the mark is new, the search for evidence.
 * Whatever step is cut short, `finishOverdue` repeats it.
 */
export async function finishAttempt(services: Services, attemptId: string): Promise<void> {
  const collection = services.store.collection(attempts);
  const found = await collection.get(attemptId);
  const attempt = found?.state === "pending" ? await mark(services, found) : found;
  if (!attempt || attempt.state === "pending") return;
  await publishScore(services, attempt.participationId);
  const { rules } = await required(services.store.collection(activities), attempt.activityId);
  const next = withEvidenceDue(attempt, rules, services.now());
  // If the attempt has changed meanwhile, this fails and the work stays due.
  const finished = await collection.replace({ ...next, rev: attempt.rev, workDueAt: undefined });
  if (finished?.evidenceDueAt !== undefined) services.events.emit("evidenceDue");
}

/** Takes up attempts that a crash or a failure left unfinished. True if there may be more. */
export async function finishOverdue(services: Services): Promise<boolean> {
  const { store, log, now } = services;
  const collection = store.collection(attempts);
  const overdue = await collection.find({ workDueAt: { lte: now() } }, { orderBy: "workDueAt", limit: BATCH });
  await Promise.all(
    overdue.map(async (attempt) => {
      if (!(await collection.replace({ ...attempt, workDueAt: now() + MARKING_LEASE_MS }))) return;
      await finishAttempt(services, attempt.id).catch((err: unknown) => {
        log.error({ err, attemptId: attempt.id }, "an attempt could not be finished and will be tried again");
      });
    }),
  );
  return overdue.length === BATCH;
}
