// A copy into another course shows the references to that course's staff. Nothing in a link can allow that, as any
// teacher can type what any student can read. So it takes a click by someone who has taught the original's course,
// or by the tool's admin.
import { defineCollection, type Store } from "../store/store.js";
import { required, upsert } from "../store/update.js";
import { activities, type Activity } from "./activities.js";
import { copyActivity } from "./copy.js";
import { courses, members, type Actor, type Course, type Owned } from "./courses.js";
import { scopedId } from "./ids.js";
import { attachActivity, links, titleFit, type Link } from "./links.js";
import type { Services } from "./services.js";

/** Staff of a copied course ask those of the original, or the admin. Its id is the link's. */
interface CopyRequest extends Owned {
  readonly id: string;
  /** Empty if the link names no activity and no earlier link has its title. */
  readonly wantedId: string;
  /** The LMS's ids of earlier courses, as the link gave them. */
  readonly history: readonly string[];
  readonly expiresAt: number;
}
export const copyRequests = defineCollection<CopyRequest>()("copyRequests", ["wantedId"]);

const REQUEST_LIFE_MS = 60 * 86_400_000;

interface CopySource {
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

/** A link that was added without choosing content names no activity. Its namesake in an earlier course does. */
async function namesakesOrigin(store: Store, link: Link, history: readonly string[]): Promise<string | undefined> {
  const { deployment } = await required(store.collection(courses), link.courseId);
  for (const lmsCourseId of history) {
    const earlier = await store.collection(links).find({ courseId: scopedId(deployment, "course", lmsCourseId) });
    const activityId = earlier.find(({ title, activityId }) => activityId && title === link.title)?.activityId;
    if (activityId) return (await required(store.collection(activities), activityId)).originId ?? activityId;
  }
  return undefined;
}

/** It is stored whether or not the activity exists, so that asking tells nothing. */
export async function requestCopy(
  { store, now }: Services,
  { userId: ownerId, courseId }: Actor,
  link: Link,
  namedId: string | undefined,
  history: readonly string[],
): Promise<void> {
  const wantedId = namedId ?? (await namesakesOrigin(store, link, history)) ?? "";
  const request = { id: link.id, ownerId, courseId, wantedId, history, expiresAt: now() + REQUEST_LIFE_MS };
  await upsert(store.collection(copyRequests), link.id, () => request);
}

/** A request reaches only the same installation in the same LMS. */
function asksFor(request: CopyRequest, from: Course, { activity, course }: CopySource): boolean {
  const sameLms = (["issuer", "clientId", "deploymentId"] as const).every(
    (part) => from.deployment[part] === course.deployment[part],
  );
  return sameLms && (activity.id === request.wantedId || request.history.includes(course.lmsCourseId));
}

/** The requests that this activity's staff can grant. */
export async function requestsFor(
  store: Store,
  activity: Activity,
): Promise<{ request: CopyRequest; link: Link; course: Course }[]> {
  const here = await required(store.collection(courses), activity.courseId);
  const found = [];
  for (const request of await store.collection(copyRequests).find({ wantedId: activity.originId ?? activity.id })) {
    const link = await required(store.collection(links), request.id);
    const course = await required(store.collection(courses), request.courseId);
    if (asksFor(request, course, { activity, course: here }) && !link.activityId) found.push({ request, link, course });
  }
  return found;
}

export interface OpenRequest {
  readonly request: CopyRequest;
  readonly link: Link;
  readonly course: Course;
  /** The latest of the activities whose staff could grant it. */
  readonly source: CopySource | undefined;
}

/** For the admin, who can grant a request when nobody who taught the original is left. */
export async function allRequests(store: Store): Promise<OpenRequest[]> {
  const found = [];
  for (const request of await store.collection(copyRequests).find({})) {
    const { wantedId, history } = request;
    const link = await required(store.collection(links), request.id);
    if (link.activityId) continue;
    const course = await required(store.collection(courses), request.courseId);
    const origin = await store.collection(activities).get(wantedId);
    const sources = [];
    for (const activity of [origin ?? [], await store.collection(activities).find({ originId: wantedId })].flat()) {
      const source = { activity, course: await required(store.collection(courses), activity.courseId) };
      if (asksFor(request, course, source)) sources.push(source);
    }
    found.push({ request, link, course, source: likelySource(sources, link, wantedId, history) });
  }
  return found.sort((a, b) => a.request.expiresAt - b.request.expiresAt);
}
