import type { Activity } from "./activities.js";
import { attempts } from "./attempts.js";
import { members } from "./courses.js";
import { deliveries, type Delivery } from "./deliveries.js";
import { groupBy } from "./group-by.js";
import { participationId, participations, type Participation } from "./participations.js";
import type { Services } from "./services.js";
import { standingOf, type Standing } from "./standing.js";

export interface Student {
  readonly userId: string;
  readonly lmsUserId: string;
  /** The LMS may keep names to itself. */
  readonly name?: string | undefined;
}

export interface ClassRow extends Student {
  readonly participation: Participation;
  readonly standing: Standing;
  readonly attemptCount: number;
  readonly delivery: Delivery | undefined;
  /** The LMS's roster no longer has them. */
  readonly left: boolean;
}

/** As it is until the student's first launch or extension. */
export function blankParticipation(
  { id: activityId, courseId }: Activity,
  { userId, lmsUserId }: Student,
): Participation {
  return { id: participationId(activityId, userId), kind: "student", activityId, courseId, userId, lmsUserId };
}

/** Everyone on the roster and everyone who has taken part. Without a roster, every student who has ever launched. */
export async function classList(
  { store, now }: Services,
  activity: Activity,
  roster: readonly Student[] | undefined,
): Promise<ClassRow[]> {
  const where = { activityId: activity.id, kind: "student" } as const;
  const byUser = <T extends { userId: string }>(found: readonly T[]): Map<string, T> =>
    new Map(found.map((each) => [each.userId, each]));
  const known = byUser(await store.collection(members).find({ courseId: activity.courseId }));
  const taking = byUser(await store.collection(participations).find(where));
  const sent = byUser(await store.collection(deliveries).find({ activityId: activity.id }));
  const answers = groupBy(await store.collection(attempts).find(where), ({ userId }) => userId);
  // Moodle's roster lists a non-editing teacher as a learner. Their launch says better.
  const enrolled = byUser((roster ?? [...known.values()]).filter(({ userId }) => known.get(userId)?.role !== "staff"));

  return [...new Map<string, Student>([...taking, ...enrolled]).values()].map((student) => {
    const { userId, lmsUserId } = student;
    const participation = taking.get(userId) ?? blankParticipation(activity, student);
    const own = answers.get(userId) ?? [];
    return {
      userId,
      lmsUserId,
      name: student.name ?? known.get(userId)?.name,
      participation,
      standing: standingOf(activity, participation, own, now()),
      attemptCount: own.length,
      delivery: sent.get(userId),
      left: roster !== undefined && !enrolled.has(userId),
    };
  });
}
