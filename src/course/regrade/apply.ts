import type { Grade } from "../../grading/types.js";
import { required, update } from "../../store/update.js";
import { attempts, markChanges, type Attempt } from "../attempts.js";
import { withEvidenceDue, withReview } from "../evidence.js";
import { groupBy } from "../group-by.js";
import { derivedId } from "../ids.js";
import { MARKING_LEASE_MS } from "../marking.js";
import { publishScore } from "../publish-score.js";
import { currentVersion, questionVersions, type QuestionVersion } from "../questions.js";
import type { Services } from "../services.js";
import { attemptPoints } from "../standing.js";
import { Marker, workThrough, type Report, type Task } from "./marker.js";
import { switchVersions, type Regrade } from "./regrades.js";

/** For each attempt. Marks come first, and searching for counterexamples would take half the processor from them. */
const HEAD_START_MS = 4;

const needsGrade = ({ attempt, version, item }: Task): boolean =>
  attempt.versionId !== version.id ||
  (attempt.state === "graded" && !!item && attempt.grade?.maxPoints !== item.points);

/** Every attempt that the regrade is about. Questions go to their current version, which may be a later one by now. */
async function tasksOf({ store }: Services, marker: Marker, { revisions, activity }: Regrade): Promise<Task[]> {
  const tasks: Task[] = [];
  marker.forgetActivities();
  for (const {
    version: { questionId },
  } of revisions) {
    const found = await store.collection(attempts).find({ questionId });
    const version = found.length > 0 ? await currentVersion(store, questionId) : undefined;
    if (version) for (const attempt of found) tasks.push(await marker.taskFor(attempt, version));
  }
  const versions = new Map<string, QuestionVersion>();
  for (const attempt of activity ? await store.collection(attempts).find({ activityId: activity.id }) : []) {
    const version =
      versions.get(attempt.versionId) ?? (await required(store.collection(questionVersions), attempt.versionId));
    versions.set(version.id, version);
    tasks.push(await marker.taskFor(attempt, version));
  }
  return tasks;
}

function regraded(attempt: Attempt, task: Task, grade: Grade | undefined): Attempt {
  const { version, activity, item } = task;
  const { override } = attempt;
  const share = override?.outOf !== undefined && item ? override.points / override.outOf : undefined;
  const next: Attempt =
    override && item && share !== undefined && override.outOf !== item.points
      ? {
          ...attempt,
          override: { ...override, points: Math.round(share * item.points * 100) / 100, outOf: item.points },
        }
      : attempt;
  if (!needsGrade(task)) return withReview(next, activity.rules);
  // An answer that the grader failed on goes the way of a new one, with its retries and its review flag.
  const mark = grade ? ({ state: "graded", grade } as const) : ({ state: "pending" } as const);
  return { ...next, ...mark, versionId: version.id, gradingFailures: undefined };
}

/** It leaves the score to the caller, without `workDueAt`: after a crash it is the regrade that is still due. */
async function write(
  services: Services,
  regrade: Regrade,
  task: Task,
  grade: Grade | undefined,
  searchAt: number,
): Promise<void> {
  const { store, now } = services;
  const { attempt, activity, item } = task;
  const earlier = regrade.activity ?? activity;
  const earlierItem = earlier.items.find(({ questionId }) => questionId === attempt.questionId);
  await update(store.collection(attempts), attempt.id, async (current) => {
    // Another regrade came first. The next pass looks at what it left.
    if (current.versionId !== attempt.versionId) return undefined;
    const next = regraded(current, task, grade);
    const before = earlierItem && attemptPoints(current, earlierItem, earlier.rules);
    const after = item && attemptPoints(next, item, activity.rules);
    const wasSeen = current.kind === "student" && !(regrade.activity && current.submittedAt > regrade.createdAt);
    // Before the attempt and under a fixed id, so that a crash neither loses the entry nor doubles it.
    if (wasSeen && before !== undefined && after !== undefined && before !== after) {
      await store.collection(markChanges).insert({
        id: derivedId(attempt.id, regrade.id, next.versionId),
        attemptId: attempt.id,
        activityId: attempt.activityId,
        userId: attempt.userId,
        cause: regrade.activity ? "rules" : "regrade",
        before: { points: before, versionId: current.versionId },
        after: { points: after, versionId: next.versionId },
        staffId: regrade.ownerId,
        at: now(),
      });
    }
    if (!needsGrade(task) && next.review === current.review && next.override === current.override) return undefined;
    if (next.state === "pending") return { ...next, workDueAt: now() + MARKING_LEASE_MS };
    return withEvidenceDue(next, activity.rules, searchAt);
  });
}

/** Brings the attempts up to date, a student at a time. It is safe to repeat. Returns false if it was stopped. */
export async function applyRegrade(services: Services, regrade: Regrade, report: Report): Promise<boolean> {
  await switchVersions(services.store, regrade);
  if (regrade.keepMarks) return true;
  const marker = await Marker.open(services, regrade.id);

  // The first pass takes everyone, as an earlier run may have died between a student's attempts and their score.
  // Further passes catch what was submitted with the old version while the new one was being put in place.
  for (let first = true; ; first = false) {
    const all = await tasksOf(services, marker, regrade);
    const tasks = first ? all : all.filter(needsGrade);
    let done = all.length - tasks.length;
    if (tasks.length === 0) return report(done, all.length);

    const students = [...groupBy(tasks, ({ attempt }) => attempt.participationId)];
    const searchAt = services.now() + tasks.length * HEAD_START_MS;
    const finished = await workThrough(students, async ([participationId, own]) => {
      const grades: (Grade | undefined)[] = [];
      for (const task of own) grades.push(needsGrade(task) ? await marker.grade(task) : undefined);
      // All of a student's attempts before their score, so that no half-regraded one is sent.
      await Promise.all(own.map((task, at) => write(services, regrade, task, grades[at], searchAt)));
      await publishScore(services, participationId);
      return report((done += own.length), all.length);
    });
    if (!finished) return false;
  }
}
