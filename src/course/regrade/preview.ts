import { attempts, type Attempt } from "../attempts.js";
import { groupBy } from "../group-by.js";
import type { Participation } from "../participations.js";
import type { Services } from "../services.js";
import { standingOf } from "../standing.js";
import { Marker, workThrough, type Report, type Task } from "./marker.js";
import type { Effect, Preview, Regrade } from "./regrades.js";

const MAX_EFFECTS = 5000;

/** What one student's attempts at one question are worth. Dates and extensions have no part in that. */
function pointsOf({ activity, attempt }: Task, own: readonly Attempt[]): number {
  const { participationId: id, kind, activityId, userId } = attempt;
  const participation: Participation = { id, kind, activityId, userId, courseId: activity.courseId, lmsUserId: "" };
  return standingOf(activity, participation, own, 0).points;
}

/** Grades every student's attempt with the proposed versions, and changes none. Undefined if it was stopped. */
export async function previewRegrade(
  services: Services,
  regrade: Regrade,
  report: Report,
): Promise<Preview | undefined> {
  const marker = await Marker.open(services, regrade.id);
  const tasks: Task[] = [];
  for (const { version } of regrade.revisions) {
    const found = await services.store.collection(attempts).find({ questionId: version.questionId, kind: "student" });
    for (const attempt of found) tasks.push(await marker.taskFor(attempt, version));
  }

  let done = 0;
  const finished = await workThrough(tasks, async (task) => {
    await marker.grade(task);
    await marker.save(false);
    return report(++done, tasks.length);
  });
  await marker.save(true);
  if (!finished) return undefined;

  const effects: Effect[] = [];
  for (const group of groupBy(tasks, ({ attempt }) => `${attempt.participationId} ${attempt.questionId}`).values()) {
    const [first] = group;
    if (!first) continue;
    const regraded = await Promise.all(
      group.map(async (task) => ({ ...task.attempt, grade: (await marker.grade(task)) ?? task.attempt.grade })),
    );
    const before = pointsOf(
      first,
      group.map(({ attempt }) => attempt),
    );
    const after = pointsOf(first, regraded);
    const { userId, activityId, questionId } = first.attempt;
    if (before !== after) effects.push({ userId, activityId, questionId, before, after });
  }
  const students = (found: readonly { userId: string }[]): number => new Set(found.map(({ userId }) => userId)).size;
  return {
    students: students(tasks.map(({ attempt }) => attempt)),
    up: students(effects.filter(({ before, after }) => after > before)),
    down: students(effects.filter(({ before, after }) => after < before)),
    overrides: tasks.filter(({ attempt }) => attempt.override).length,
    effects: effects.sort((a, b) => a.after - a.before - (b.after - b.before)).slice(0, MAX_EFFECTS),
  };
}
