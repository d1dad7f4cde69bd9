// A copy into another course shows the references to that course's staff. Nothing in a link can allow that, as any
// teacher can type what any student can read. So it takes a click by someone who has taught the original's course.
import { defineCollection, type Store } from "../store/store.js";
import { required, upsert } from "../store/update.js";
import { activities, type Activity } from "./activities.js";
import { copyActivity } from "./copy.js";
import { courses, members, type Actor, type Course, type Owned } from "./courses.js";
import { attachActivity, links, titleFit, type Link } from "./links.js";
import type { Services } from "./services.js";

/** Staff of a copied course ask those of the original. Its id is the link's. */
export interface CopyRequest extends Owned {
  readonly id: string;
  readonly wantedId: string;
  /** The LMS's ids of earlier courses, as the link gave them. */
  readonly history: readonly string[];
  readonly expiresAt: number;
}
export const copyRequests = defineCollection<CopyRequest>()("copyRequests", ["wantedId"]);

const REQUEST_LIFE_MS = 60 * 86_400_000;

export interface CopySource {
  readonly activity: Activity;
  readonly course: Course;
}

/** The activities of every course in which the actor's latest launch was as staff. */
export async function activitiesTaught(store: Store, { userId }: Actor): Promise<CopySource[]> {
  const memberships = await store.collection(members).find({ userId });
  const sources: CopySource[] = [];
  for (const { courseId } of memberships.filter(({ role }) => role === "staff")) {
    const course = await required(store.collection(courses), courseId);
    for (const activity of await store.collection(activities).find({ courseId })) sources.push({ activity, course });
  }
  return sources;
}

/** What a link without an activity is most likely a copy of. */
export function likelySource(
  sources: readonly CopySource[],
  link: Link,
  wantedId: string | undefined,
  history: readonly string[],
): CopySource | undefined {
  const age = ({ course }: CopySource): number => {
    if (course.id === link.courseId) return -1;
    return history.includes(course.lmsCourseId) ? history.indexOf(course.lmsCourseId) : history.length;
  };
  const isNamesake = ({ activity }: CopySource): number => Number(activity.title === link.title);
  return sources
    .filter(({ activity }) =>
      wantedId === undefined ? titleFit(activity, link) > 0.4 : [activity.id, activity.originId].includes(wantedId),
    )
    .sort(
      (a, b) =>
        isNamesake(b) - isNamesake(a) || age(a) - age(b) || titleFit(b.activity, link) - titleFit(a.activity, link),
    )[0];
}

/** Gives a link a copy. With `wholeCourse` the other activities come too, and their links find them when launched. */
export async function copyToLink(
  services: Services,
  ownerId: string,
  link: Link,
  original: Activity,
  { wantedId, wholeCourse }: { wantedId: string | undefined; wholeCourse: boolean },
): Promise<void> {
  const { store } = services;
  const to = { ownerId, courseId: link.courseId };
  const foreign = original.courseId !== link.courseId;
  let copy = foreign ? await copyActivity(services, to, original) : original;
  if (copy.linkId !== undefined && copy.linkId !== link.id) {
    copy = await copyActivity(services, to, original, { scope: link.id, title: link.title });
  }
  const others = foreign && wholeCourse ? await store.collection(activities).find({ courseId: original.courseId }) : [];
  for (const other of others) await copyActivity(services, to, other);
  if (!link.activityId) await attachActivity(store, link, copy.id, wantedId);
  await store.collection(copyRequests).delete(link.id);
}

/** It is stored whether or not the activity exists, so that asking tells nothing. */
export async function requestCopy(
  { store, now }: Services,
  { userId: ownerId, courseId }: Actor,
  linkId: string,
  wanted: Pick<CopyRequest, "wantedId" | "history">,
): Promise<void> {
  const request = { id: linkId, ownerId, courseId, ...wanted, expiresAt: now() + REQUEST_LIFE_MS };
  await upsert(store.collection(copyRequests), linkId, () => request);
}

/** The requests that this activity's staff can grant. They come only from the same installation in the same LMS. */
export async function requestsFor(
  store: Store,
  activity: Activity,
): Promise<{ request: CopyRequest; link: Link; course: Course }[]> {
  const here = await required(store.collection(courses), activity.courseId);
  const found = [];
  for (const request of await store.collection(copyRequests).find({ wantedId: activity.originId ?? activity.id })) {
    const link = await required(store.collection(links), request.id);
    const course = await required(store.collection(courses), request.courseId);
    const sameLms = (["issuer", "clientId", "deploymentId"] as const).every(
      (part) => course.deployment[part] === here.deployment[part],
    );
    const meant = activity.id === request.wantedId || request.history.includes(here.lmsCourseId);
    if (sameLms && meant && !link.activityId) found.push({ request, link, course });
  }
  return found;
}
