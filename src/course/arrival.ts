import type { Locale } from "../sql/wording.js";
import { merge } from "../store/update.js";
import { courses, memberId, members, type Actor, type Role } from "./courses.js";
import { deliveries } from "./deliveries.js";
import { scopedId, type Deployment } from "./ids.js";
import { ACTIVITY_PARAMETER, links, resolveLink } from "./links.js";
import { participationId, participations, type Dates, type Participation } from "./participations.js";
import { publishScore } from "./publish-score.js";
import type { Services } from "./services.js";

/** What the LMS has vouched for in a launch, with its own ids. */
export interface Arrival {
  readonly deployment: Deployment;
  readonly user: { readonly id: string; readonly name?: string | undefined };
  readonly role: Role;
  readonly locale: Locale;
  readonly course: {
    readonly id: string;
    readonly title?: string | undefined;
    readonly lmsProduct?: string | undefined;
    readonly membershipsUrl?: string | undefined;
    readonly lineItemsUrl?: string | undefined;
  };
  /** Absent while staff choose what a new link will show. */
  readonly link?:
    { readonly id: string; readonly title?: string | undefined; readonly lineItemUrl?: string | undefined } | undefined;
  /** Keys are in lower case, and variables that the LMS left unresolved are dropped. */
  readonly custom: Readonly<Record<string, string>>;
  readonly dates: Dates;
}

/** Who has come and where to, with our ids. */
export interface Visitor extends Actor {
  readonly lmsUserId: string;
  readonly locale: Locale;
  readonly linkId?: string | undefined;
  readonly dates: Dates;
}

/** The visitor's participation in an activity, made if need be. That of staff is a preview. */
export async function participate({ store }: Services, visitor: Visitor, activityId: string): Promise<Participation> {
  const { role, courseId, userId, lmsUserId } = visitor;
  const kind = role === "staff" ? "preview" : "student";
  const id = participationId(activityId, userId, kind);
  const fields = { id, kind, activityId, courseId, userId, lmsUserId } as const;
  const collection = store.collection(participations);
  // Only a launch updates the dates: a tab that is still open must not bring back older ones.
  const known = await collection.get(id);
  return known ?? merge(collection, { ...fields, locale: visitor.locale, lmsDates: visitor.dates });
}

/** Records what a launch says about the course, the person and the link. */
export async function recordArrival(services: Services, arrival: Arrival): Promise<Visitor> {
  const { store } = services;
  const { deployment, user, role, locale, dates } = arrival;
  const { id: lmsCourseId, ...course } = arrival.course;
  const courseId = scopedId(deployment, "course", lmsCourseId);
  const userId = scopedId(deployment, "user", user.id);
  const person = { courseId, userId, lmsUserId: user.id, role };
  await merge(store.collection(courses), { id: courseId, deployment, lmsCourseId, ...course });
  await merge(store.collection(members), { id: memberId(courseId, userId), ...person, name: user.name });
  if (!arrival.link) return { ...person, locale, dates };

  const { id: lmsLinkId, ...details } = arrival.link;
  const linkId = scopedId(deployment, "link", lmsCourseId, lmsLinkId);
  const link = await merge(store.collection(links), { id: linkId, courseId, lmsLinkId, ...details });
  const activityId = await resolveLink(services, link, arrival.custom[ACTIVITY_PARAMETER]);
  const visitor = { ...person, locale, dates, linkId };
  if (activityId === undefined) return visitor;

  const { id, kind } = await participate(services, visitor, activityId);
  const latest = { id, kind, activityId, courseId, userId, lmsUserId: user.id, locale, lmsDates: dates };
  await merge(store.collection(participations), latest);
  await followLineItem(services, activityId, link.lineItemUrl, role === "staff" ? undefined : id);
  return visitor;
}

/** A link can get its gradebook column, or another one, after students have submitted. Staff bring the whole class along. */
async function followLineItem(
  services: Services,
  activityId: string,
  lineItemUrl: string | undefined,
  onlyId: string | undefined,
): Promise<void> {
  const found = await services.store.collection(deliveries).find(onlyId ? { id: onlyId } : { activityId });
  for (const { id, target } of found) {
    if (target.lineItemUrl !== lineItemUrl) await publishScore(services, id);
  }
}
